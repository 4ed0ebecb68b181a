//! The `unlzss` program.

fn main() -> std::process::ExitCode {
    gamelz::cli::UNLZSS.main()
}
