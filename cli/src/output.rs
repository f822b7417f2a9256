//! What the command prints.

mod capture;
mod console;
mod geojson;
mod page;
mod printer;

pub(crate) use capture::capture;
pub(crate) use console::Console;
pub(crate) use geojson::{Feature, Properties};
pub(crate) use page::{Page, count, yes_no};
pub(crate) use printer::{Printer, Show, Style};
