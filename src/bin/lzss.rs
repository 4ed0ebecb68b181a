//! The `lzss` program.

fn main() -> std::process::ExitCode {
    gamelz::cli::LZSS.main()
}
