//! The `lz77` program.

fn main() -> std::process::ExitCode {
    gamelz::cli::LZ77.main()
}
