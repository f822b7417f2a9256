//! The `completions` and `man` commands.

use std::path::Path;

use clap::CommandFactory;
use clap_complete::Shell;

use crate::args::Cli;
use crate::console::Console;

pub(crate) fn completions(shell: Shell, console: &mut Console) {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "alertwire", &mut script);
    console.write_bytes(&script);
}

pub(crate) fn man(folder: Option<&Path>, console: &mut Console) {
    let mut page = Vec::new();
    let written = match folder {
        Some(folder) => clap_mangen::generate_to(Cli::command(), folder),
        None => clap_mangen::Man::new(Cli::command()).render(&mut page),
    };
    match written {
        Ok(()) => console.write_bytes(&page),
        Err(error) => console.refuse(folder.unwrap_or(Path::new("man")).display(), error),
    }
}
