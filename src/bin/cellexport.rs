//! The `cellexport` program.

fn main() -> std::process::ExitCode {
    gamelz::cli::CELLEXPORT.main()
}
