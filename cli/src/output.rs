//! What the command prints.

mod capture;
mod console;
mod geojson;
mod page;
mod printer;
mod writer;

pub(crate) use console::Console;
pub(crate) use geojson::{Feature, Properties};
pub(crate) use page::{Page, count, yes_no};
pub(crate) use printer::{Printer, Show, Style};
pub(crate) use writer::Writer;
