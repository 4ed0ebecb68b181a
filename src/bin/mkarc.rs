//! The `mkarc` program.

fn main() -> std::process::ExitCode {
    gamelz::cli::MKARC.main()
}
