//! The `cellpack` program.

fn main() -> std::process::ExitCode {
    gamelz::cli::CELLPACK.main()
}
