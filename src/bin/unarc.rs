//! The `unarc` program.

fn main() -> std::process::ExitCode {
    gamelz::cli::UNARC.main()
}
