//! The `lzunpack` program.

fn main() -> std::process::ExitCode {
    gamelz::cli::LZUNPACK.main()
}
