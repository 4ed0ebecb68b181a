//! The `unlxp` program.

fn main() -> std::process::ExitCode {
    gamelz::cli::UNLXP.main()
}
