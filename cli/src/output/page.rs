use std::fmt::{Display, Write};

use alertwire::{Finding, Level};
use anstyle::{AnsiColor, Style};
use textwrap::Options;

use super::console::printable;

const WIDTH: usize = 100;
const LABEL_WIDTH: usize = 13;
const BOLD: Style = Style::new().bold();
const DIM: Style = Style::new().dimmed();

/// Text for a person. Everything that goes in is made safe for a terminal.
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
        let value = printable(&value.to_string()).split_whitespace().collect::<Vec<_>>().join(" ");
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
        self.field(
            label,
            values.into_iter().map(|value| value.to_string()).collect::<Vec<_>>().join(", "),
        )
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
            let indent = " ".repeat(textwrap::core::display_width(&before));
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

    pub(crate) fn finish(self) -> String {
        if self.text.is_empty() { self.text } else { format!("{}\n", self.text.trim_end()) }
    }

    fn wrapped(&mut self, text: &str, first_indent: &str, indent: &str, style: Style) -> &mut Self {
        // Only spaces break a line, so that a URL or an identifier can be copied whole.
        let options = Options::new(WIDTH)
            .initial_indent(first_indent)
            .subsequent_indent(indent)
            .word_separator(textwrap::WordSeparator::AsciiSpace)
            .word_splitter(textwrap::WordSplitter::NoHyphenation)
            .break_words(false);
        let _ = writeln!(self.text, "{style}{}{style:#}", textwrap::fill(text, options));
        self
    }
}

/// A number and its noun: `1 page`, `2 pages`.
pub(crate) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

pub(crate) const fn yes_no(value: bool) -> &'static str {
    if value { "yes" } else { "no" }
}
