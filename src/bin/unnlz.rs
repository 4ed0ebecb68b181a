//! The `unnlz` program.

fn main() -> std::process::ExitCode {
    gamelz::cli::UNNLZ.main()
}
