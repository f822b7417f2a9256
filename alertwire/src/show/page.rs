//! Text for a person.

use std::fmt::{self, Display, Write};

use anstyle::{AnsiColor, Style};
use unicode_width::UnicodeWidthChar;

use super::safe::printable;
use crate::{Finding, Level};

const WIDTH: usize = 100;
const LABEL_WIDTH: usize = 13;
const BOLD: Style = Style::new().bold();
const DIM: Style = Style::new().dimmed();

/// Text for a person, in lines of up to 100 columns. It displays as plain text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Text(String);

impl Text {
    /// With a terminal's codes for bold, dim and colour.
    pub fn styled(&self) -> &str {
        &self.0
    }
}

impl Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        unstyled(&self.0).try_for_each(|part| f.write_str(part))
    }
}

/// The parts between style codes. Only a page's own codes have an escape in them.
fn unstyled(text: &str) -> impl Iterator<Item = &str> {
    let mut parts = text.split('\x1B');
    let first = parts.next();
    first.into_iter().chain(parts.filter_map(|part| Some(part.split_once('m')?.1)))
}

fn width(text: &str) -> usize {
    unstyled(text).flat_map(str::chars).filter_map(UnicodeWidthChar::width).sum()
}

/// A [`Text`] in the making. Everything that goes in is made safe for a terminal.
pub(crate) struct Page<'a> {
    text: String,
    /// The reader's languages; empty for all.
    pub(crate) languages: &'a [String],
}

impl<'a> Page<'a> {
    pub(crate) const fn new(languages: &'a [String]) -> Self {
        Self { text: String::new(), languages }
    }

    /// Starts a block.
    pub(crate) fn title(&mut self, title: impl Display) -> &mut Self {
        self.gap();
        self.wrapped(&printable(&title.to_string()), "", "", BOLD)
    }

    /// The words of a warning, with their own line breaks.
    pub(crate) fn paragraph(&mut self, text: &str) -> &mut Self {
        self.gap();
        for line in text.replace("\r\n", "\n").split(['\n', '\r']) {
            match printable(line).trim() {
                "" => self.gap(),
                line => self.wrapped(line, "  ", "  ", Style::new()),
            };
        }
        self.gap()
    }

    /// A labelled value. An empty one is left out.
    pub(crate) fn field(&mut self, label: impl Display, value: impl Display) -> &mut Self {
        let value = joined(printable(&value.to_string()).split_whitespace(), " ");
        if value.is_empty() {
            return self;
        }
        let label = format!("  {DIM}{:LABEL_WIDTH$}{DIM:#} ", printable(&label.to_string()));
        self.wrapped(&value, &label, &" ".repeat(LABEL_WIDTH + 3), Style::new())
    }

    pub(crate) fn optional(
        &mut self,
        label: impl Display,
        value: Option<impl Display>,
    ) -> &mut Self {
        self.list(label, value)
    }

    pub(crate) fn list(
        &mut self,
        label: impl Display,
        values: impl IntoIterator<Item: Display>,
    ) -> &mut Self {
        self.field(label, joined(values, ", "))
    }

    /// A finding, with the source line that it is on and the index in it of the character meant.
    pub(crate) fn finding(&mut self, finding: &Finding, source: Option<(&str, usize)>) {
        let color = match finding.level() {
            Level::Error => AnsiColor::Red,
            Level::Warning => AnsiColor::Yellow,
            Level::Note => AnsiColor::Cyan,
        };
        let style = color.on_default().bold();
        let head = format!("{style}{}[{}]{style:#}: ", finding.level(), finding.code());
        self.wrapped(&printable(&finding.text().to_string()), &head, "    ", Style::new());
        let place = printable(&finding.place().to_string());
        if !place.is_empty() {
            let _ = writeln!(self.text, "    {DIM}at {place}{DIM:#}");
        }
        if let Some((line, index)) = source {
            const CONTEXT: usize = 30;
            let start = index.saturating_sub(CONTEXT);
            let shown = printable(&line.chars().skip(start).take(WIDTH - 10).collect::<String>());
            let before: String = shown.chars().take(index - start).collect();
            let indent = " ".repeat(width(&before));
            let _ =
                writeln!(self.text, "    | {}\n    | {indent}{style}^{style:#}", shown.trim_end());
        }
    }

    /// A line as it is, however long.
    pub(crate) fn line(&mut self, text: impl Display) {
        let _ = writeln!(self.text, "{}", printable(&text.to_string()));
    }

    /// At most one blank line, and none at the top.
    pub(crate) fn gap(&mut self) -> &mut Self {
        if !self.text.is_empty() && !self.text.ends_with("\n\n") {
            self.text.push('\n');
        }
        self
    }

    pub(crate) fn finish(mut self) -> Text {
        if !self.text.is_empty() {
            self.text.truncate(self.text.trim_end().len());
            self.text.push('\n');
        }
        Text(self.text)
    }

    /// Ends with a blank line, which sets it apart from the next.
    pub(crate) fn finish_block(self) -> Text {
        Text(self.finish().0 + "\n")
    }

    /// Only spaces break a line, so that a URL or an identifier can be copied whole.
    fn wrapped(&mut self, text: &str, first_indent: &str, indent: &str, style: Style) -> &mut Self {
        let _ = write!(self.text, "{style}{first_indent}");
        let (mut column, mut spaces) = (width(first_indent), 0);
        for (index, word) in text.split(' ').enumerate() {
            spaces += usize::from(index > 0);
            if word.is_empty() {
                continue;
            } else if index > 0 && column + spaces + width(word) > WIDTH {
                let _ = write!(self.text, "\n{indent}");
                (column, spaces) = (indent.len(), 0);
            }
            self.text.extend(std::iter::repeat_n(' ', spaces));
            self.text.push_str(word);
            (column, spaces) = (column + spaces + width(word), 0);
        }
        let _ = writeln!(self.text, "{style:#}");
        self
    }
}

/// The values in a row, with no string made for each.
pub(crate) fn joined(values: impl IntoIterator<Item: Display>, separator: &str) -> String {
    let mut row = String::new();
    for (index, value) in values.into_iter().enumerate() {
        let _ = write!(row, "{}{value}", if index == 0 { "" } else { separator });
    }
    row
}

/// A number and its noun: `1 page`, `2 pages`.
pub(crate) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

pub(crate) const fn yes_no(value: bool) -> &'static str {
    if value { "yes" } else { "no" }
}
