//! The `confute` command.

fn main() -> std::process::ExitCode {
    confute::main()
}
