//! The `cellrender` program.

fn main() -> std::process::ExitCode {
    gamelz::cli::CELLRENDER.main()
}
