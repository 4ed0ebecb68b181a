//! The `lzscan` program.

fn main() -> std::process::ExitCode {
    gamelz::cli::LZSCAN.main()
}
