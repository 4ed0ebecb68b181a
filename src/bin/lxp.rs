//! The `lxp` program.

fn main() -> std::process::ExitCode {
    gamelz::cli::LXP.main()
}
