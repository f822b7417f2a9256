use std::fmt::Display;

use alertwire_base::Place;

use crate::escape::{Context, escape, find_forbidden};
use crate::{Error, ErrorKind};

/// Writes an indented UTF-8 document. Text always stays text, and a character that XML cannot hold
/// is refused.
///
/// ```
/// let mut xml = alertwire_xml::Writer::new();
/// xml.open("note").attribute("to", "\"all\"")?;
/// xml.leaf("body", "1 < 2")?;
/// assert!(xml.finish().ends_with("<note to=\"&quot;all&quot;\">\n  <body>1 &lt; 2</body>\n</note>\n"));
/// # Ok::<(), alertwire_xml::Error>(())
/// ```
#[derive(Debug)]
pub struct Writer {
    out: String,
    open: Vec<&'static str>,
    state: State,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum State {
    InStartTag,
    AfterText,
    AfterElement,
}

impl Writer {
    /// Starts a document with its XML declaration.
    pub fn new() -> Self {
        let out = r#"<?xml version="1.0" encoding="UTF-8"?>"#.to_owned();
        Self { out, open: Vec::new(), state: State::AfterElement }
    }

    /// Starts an element.
    pub fn open(&mut self, name: &'static str) -> &mut Self {
        self.end_start_tag();
        self.new_line();
        self.out.extend(["<", name]);
        self.open.push(name);
        self.state = State::InStartTag;
        self
    }

    /// Adds an attribute to the element just started.
    pub fn attribute(
        &mut self,
        name: &'static str,
        value: impl Display,
    ) -> Result<&mut Self, Error> {
        if self.state != State::InStartTag {
            return Err(self.refusal(&format!("@{name}"), "an attribute comes after content"));
        }
        let value = self.checked(&format!("@{name}"), value)?;
        self.out.extend([" ", name, "=\""]);
        escape(&value, Context::Attribute, &mut self.out);
        self.out.push('"');
        Ok(self)
    }

    /// Adds an attribute if there is a value.
    pub fn optional_attribute(
        &mut self,
        name: &'static str,
        value: Option<impl Display>,
    ) -> Result<&mut Self, Error> {
        match value {
            Some(value) => self.attribute(name, value),
            None => Ok(self),
        }
    }

    /// Adds text to the innermost element.
    pub fn text(&mut self, text: impl Display) -> Result<&mut Self, Error> {
        let text = self.checked("", text)?;
        self.end_start_tag();
        escape(&text, Context::Content, &mut self.out);
        self.state = State::AfterText;
        Ok(self)
    }

    /// Ends the innermost element.
    pub fn close(&mut self) {
        let Some(name) = self.open.pop() else { return };
        if self.state == State::AfterElement {
            self.new_line();
        }
        self.out.extend(if self.state == State::InStartTag {
            ["/", "", ">"]
        } else {
            ["</", name, ">"]
        });
        self.state = State::AfterElement;
    }

    /// Writes an element that holds only text.
    pub fn leaf(&mut self, name: &'static str, text: impl Display) -> Result<(), Error> {
        self.open(name).text(text)?.close();
        Ok(())
    }

    /// Writes one such element for each of `texts`.
    pub fn leaves(
        &mut self,
        name: &'static str,
        texts: impl IntoIterator<Item: Display>,
    ) -> Result<(), Error> {
        texts.into_iter().try_for_each(|text| self.leaf(name, text))
    }

    /// The path of `child` in the innermost element, or of that element if `child` is empty.
    pub fn place(&self, child: &str) -> Place {
        let steps = self.open.iter().copied().chain(Some(child).filter(|child| !child.is_empty()));
        Place::element(steps.flat_map(|step| ["/", step]).collect())
    }

    /// An error at [`place`](Self::place), for a value that the format forbids.
    pub fn refusal(&self, child: &str, text: impl Into<String>) -> Error {
        Error::new(ErrorKind::Invalid, self.place(child), text)
    }

    /// Ends every open element and gives the document.
    pub fn finish(mut self) -> String {
        while !self.open.is_empty() {
            self.close();
        }
        self.out + "\n"
    }

    fn checked(&self, child: &str, value: impl Display) -> Result<String, Error> {
        let text = value.to_string();
        match find_forbidden(&text) {
            Some((_, letter)) => {
                Err(self.refusal(child, format!("XML cannot hold U+{:04X}", u32::from(letter))))
            }
            None => Ok(text),
        }
    }

    fn end_start_tag(&mut self) {
        if self.state == State::InStartTag {
            self.out.push('>');
        }
    }

    fn new_line(&mut self) {
        self.out.push('\n');
        self.out.extend(self.open.iter().map(|_| "  "));
    }
}

impl Default for Writer {
    fn default() -> Self {
        Self::new()
    }
}
