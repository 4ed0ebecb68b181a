//! The `lzrepack` program.

fn main() -> std::process::ExitCode {
    gamelz::cli::LZREPACK.main()
}
