//! The `nlz` program.

fn main() -> std::process::ExitCode {
    gamelz::cli::NLZ.main()
}
