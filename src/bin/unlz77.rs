//! The `unlz77` program.

fn main() -> std::process::ExitCode {
    gamelz::cli::UNLZ77.main()
}
