//! The `unyaz0` program.

fn main() -> std::process::ExitCode {
    gamelz::cli::UNYAZ0.main()
}
