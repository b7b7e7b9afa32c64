//! The `dropwise` command.

fn main() -> std::process::ExitCode {
    dropwise::cli::main()
}
