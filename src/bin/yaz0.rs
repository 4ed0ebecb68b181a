//! The `yaz0` program.

fn main() -> std::process::ExitCode {
    gamelz::cli::YAZ0.main()
}
