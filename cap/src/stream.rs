use alertwire_base::{Finding, Level, Limits};
use alertwire_xml::{Error, ErrorKind, Piece, Splitter, Wanted, excerpt};

use crate::{Document, Version};

const ALERTS: Wanted =
    Wanted { name: "alert", is_namespace: |name| Version::of_namespace(name).is_some() };

/// What a [`Stream`] found.
#[derive(Clone, Debug)]
#[expect(clippy::large_enum_variant, reason = "an item is used at once, and nearly all are alerts")]
#[non_exhaustive]
pub enum Item<'a> {
    /// An alert.
    Alert(Document<'a>),
    /// An alert or container that could not be read. The stream goes on after it.
    Broken(Error),
    /// Something to know about the container, such as that a feed holds only links.
    Finding(Finding),
}

/// Reads the alerts in any input: one alert, an Atom or RSS feed, an EDXL-DE envelope, a list, a
/// bulletin with a text heading, or any number of these back to back.
///
/// Input may come in pieces of any size. Only the alert being read is held, so the size limit
/// applies to each alert and a feed may be of any length.
///
/// ```
/// use alertwire_cap::{Item, Stream};
///
/// let pieces = ["<alerts><alert><identifier>sample-1</iden", "tifier></alert></alerts>"];
/// let mut stream = Stream::new();
/// let mut identifiers = Vec::new();
/// for piece in pieces {
///     stream.push(piece.as_bytes());
///     while let Some(item) = stream.next_item() {
///         if let Item::Alert(document) = item {
///             identifiers.push(document.alert().identifier.to_string());
///         }
///     }
/// }
/// stream.finish();
/// assert!(stream.next_item().is_none());
/// assert_eq!(identifiers, ["sample-1"]);
/// ```
#[derive(Debug)]
pub struct Stream {
    splitter: Splitter,
    container: Census,
    /// How many root elements have come.
    roots: usize,
    /// The name of the first that was no alert and no feed.
    foreign_root: Option<String>,
    saw_anything: bool,
    finished: bool,
}

/// What the container being read has held so far.
#[derive(Debug, Default)]
struct Census {
    root: Option<String>,
    entries: usize,
    alerts: usize,
    has_cap_fields: bool,
}

impl Stream {
    /// A stream under the default limits.
    pub fn new() -> Self {
        Self::with_limits(&Limits::DEFAULT)
    }

    /// A stream under other limits.
    pub fn with_limits(limits: &Limits) -> Self {
        let splitter = Splitter::new(ALERTS, limits);
        Self {
            splitter,
            container: Census::default(),
            roots: 0,
            foreign_root: None,
            saw_anything: false,
            finished: false,
        }
    }

    /// Adds the next bytes. Call [`next_item`](Self::next_item) until it gives `None` after each.
    pub fn push(&mut self, bytes: &[u8]) {
        self.splitter.push(bytes);
    }

    /// Marks the end of the input, so that an unfinished alert comes out as broken.
    pub fn finish(&mut self) {
        self.splitter.finish();
        self.finished = true;
    }

    /// The next item, or `None` until more is pushed.
    pub fn next_item(&mut self) -> Option<Item<'_>> {
        let census = &mut self.container;
        let observe = |name: &[u8]| {
            census.root.get_or_insert_with(|| excerpt(&String::from_utf8_lossy(name)));
            census.entries += usize::from(matches!(name, b"entry" | b"item"));
            census.has_cap_fields |= name.eq_ignore_ascii_case(b"msgType");
        };
        let Some(piece) = self.splitter.next_piece(observe) else {
            if let Some(root) = self.foreign_root.take_if(|_| self.finished && self.roots > 1) {
                let text =
                    format!("a document of another kind, whose root is {root}, was passed over");
                return Some(Item::Finding(Finding::with_text(
                    Level::Error,
                    "cap.stream.foreign",
                    "",
                    text,
                )));
            }
            let found_nothing = self.finished && !std::mem::replace(&mut self.saw_anything, true);
            let text = "expected a CAP alert or a feed, found no XML element";
            return found_nothing.then(|| Item::Broken(Error::new(ErrorKind::Malformed, "", text)));
        };
        self.saw_anything |= !matches!(piece, Piece::StrayText(_) | Piece::IllFormed(_));
        Some(match piece {
            Piece::Element(fragment) => {
                self.roots += usize::from(!fragment.is_contained());
                census.alerts += usize::from(fragment.is_contained());
                Document::from_fragment(fragment).map_or_else(Item::Broken, Item::Alert)
            }
            Piece::Broken(error) => Item::Broken(error),
            Piece::ContainerEnd => {
                self.roots += 1;
                self.foreign_root = self.foreign_root.take().or_else(|| census.foreign_root());
                std::mem::take(census).summary()
            }
            Piece::StrayText(place) => {
                let text = "text outside the XML was passed over";
                Item::Finding(Finding::new(Level::Note, "cap.stream.text", place, text))
            }
            Piece::IllFormed(place) => {
                let text =
                    "what is outside the root element here is not well formed, and was passed over";
                Item::Finding(Finding::new(Level::Error, "cap.stream.text", place, text))
            }
        })
    }
}

impl Default for Stream {
    fn default() -> Self {
        Self::new()
    }
}

impl Census {
    /// Its root's name, if it has no alert and is not known as a list of them.
    fn foreign_root(&self) -> Option<String> {
        let is_list = |root: &String| {
            ["feed", "rss", "alerts", "edxl", "list"]
                .iter()
                .any(|word| root.to_lowercase().contains(word))
        };
        self.root.clone().filter(|root| self.alerts + self.entries == 0 && !is_list(root))
    }

    fn summary(self) -> Item<'static> {
        let (code, text) = match self {
            Self { alerts: 0, entries: 0, has_cap_fields: true, .. } => {
                let text = "CAP's elements are here, but not inside one that is spelt <alert>";
                return Item::Broken(Error::new(ErrorKind::WrongDocument, "", text));
            }
            Self { alerts: 0, entries: 0, .. } => {
                ("cap.stream.empty", "the container holds no alert".to_owned())
            }
            Self { alerts: 0, entries, .. } => (
                "cap.stream.index",
                format!("the feed is an index: it holds only links to alerts (entries: {entries})"),
            ),
            Self { alerts, .. } => {
                ("cap.stream.end", format!("the container ended (alerts: {alerts})"))
            }
        };
        Item::Finding(Finding::with_text(Level::Note, code, "", text))
    }
}
