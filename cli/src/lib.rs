//! The `alertwire` command. It is a library only so that it can be fuzzed, and has no Rust interface.

#![forbid(unsafe_code)]

mod advice;
mod args;
mod console;
mod decode;
mod encode;
mod files;
mod input;
mod manual;
mod output_file;
mod receive;
mod state_file;
mod transmit;
mod writer;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::Parser;

use crate::args::{Cli, Command};
use crate::console::Console;

#[doc(hidden)]
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> ExitCode {
    let mut console = Console::new();
    match Cli::parse_from(arguments).command {
        Command::Decode(args) => decode::decode(&args, &mut console),
        Command::Check(args) => decode::check(&args, &mut console),
        Command::Receive(args) => receive::receive(&args, &mut console),
        Command::Completions { shell } => manual::completions(shell, &mut console),
        Command::Man { dir } => manual::man(dir.as_deref(), &mut console),
        Command::Transmit(args) => transmit::transmit(&args, &mut console),
        Command::Encode(args) => encode::encode(&args, &mut console),
    }
    console.exit_code()
}
