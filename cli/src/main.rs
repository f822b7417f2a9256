//! The `alertwire` command.

#![forbid(unsafe_code)]

fn main() -> std::process::ExitCode {
    alertwire_cli::run(std::env::args_os())
}
