use std::fmt::{self, Display, Write};

use alertwire_base::Place;
use quick_xml::escape::partial_escape;
use quick_xml::events::attributes::Attribute;
use quick_xml::events::{BytesDecl, BytesEnd, BytesStart, BytesText, Event};

use crate::escape::find_forbidden;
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
pub struct Writer {
    events: quick_xml::Writer<Vec<u8>>,
    open: Vec<&'static str>,
    /// The innermost element's start tag, held back while attributes may come.
    start_tag: Option<BytesStart<'static>>,
    /// The latest value as text. One buffer serves them all.
    value: String,
}

impl Writer {
    /// Starts a document with its XML declaration.
    pub fn new() -> Self {
        let mut events = quick_xml::Writer::new_with_indent(Vec::with_capacity(4096), b' ', 2);
        emit(&mut events, Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)));
        Self { events, open: Vec::new(), start_tag: None, value: String::new() }
    }

    /// Starts an element.
    pub fn open(&mut self, name: &'static str) -> &mut Self {
        self.end_start_tag();
        self.start_tag = Some(BytesStart::new(name));
        self.open.push(name);
        self
    }

    /// Adds an attribute to the element just started.
    pub fn attribute(
        &mut self,
        name: &'static str,
        value: impl Display,
    ) -> Result<&mut Self, Error> {
        self.set_value(value).map_err(|problem| self.refusal(&format!("@{name}"), problem))?;
        let Some(start_tag) = &mut self.start_tag else {
            return Err(self.refusal(&format!("@{name}"), "an attribute comes after content"));
        };
        start_tag.push_attribute(attribute(name, &self.value));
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
        self.set_value(text).map_err(|problem| self.refusal("", problem))?;
        self.end_start_tag();
        let text = BytesText::from_escaped(partial_escape(&self.value));
        emit(&mut self.events, Event::Text(text));
        Ok(self)
    }

    /// Ends the innermost element.
    pub fn close(&mut self) {
        let Some(name) = self.open.pop() else { return };
        let event = self.start_tag.take().map_or(Event::End(BytesEnd::new(name)), Event::Empty);
        emit(&mut self.events, event);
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
        let mut bytes = self.events.into_inner();
        bytes.push(b'\n');
        String::from_utf8(bytes).expect("only text was written")
    }

    /// Keeps `value` as text, or says why XML cannot hold it.
    fn set_value(&mut self, value: impl Display) -> Result<(), String> {
        self.value.clear();
        write!(self.value, "{value}").map_err(|error| error.to_string())?;
        match find_forbidden(&self.value) {
            Some((_, letter)) => Err(format!("XML cannot hold U+{:04X}", u32::from(letter))),
            None => Ok(()),
        }
    }

    fn end_start_tag(&mut self) {
        if let Some(start_tag) = self.start_tag.take() {
            emit(&mut self.events, Event::Start(start_tag));
        }
    }
}

fn emit(events: &mut quick_xml::Writer<Vec<u8>>, event: Event<'_>) {
    events.write_event(event).expect("writing to a Vec cannot fail");
}

/// An attribute that any XML reader gives back unchanged.
pub(crate) fn attribute<'a>(name: &'a str, value: &'a str) -> Attribute<'a> {
    let mut attribute = Attribute::from((name, value));
    // Between double quotes an apostrophe needs no escape, and one would change a table's bytes.
    if value.contains('\'') {
        attribute.value = attribute.value.replace("&apos;", "'").into();
    }
    attribute
}

impl fmt::Debug for Writer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Writer").field("open", &self.open).finish_non_exhaustive()
    }
}

impl Default for Writer {
    fn default() -> Self {
        Self::new()
    }
}
