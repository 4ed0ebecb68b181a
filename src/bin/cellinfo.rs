//! The `cellinfo` program.

fn main() -> std::process::ExitCode {
    gamelz::cli::CELLINFO.main()
}
