/// How a format's units lie in a file.
#[derive(Clone, Copy)]
pub(in crate::decoder) enum Layout {
    /// XML that is read in pieces of any size.
    XmlStream,
    /// XML documents, one after another, with this root element, in any letter case.
    XmlDocument(&'static str),
    /// JSON values, one after another.
    JsonStream,
    /// A text that is read whole.
    Text,
    /// A text with one unit a line.
    Lines,
    /// Sound, which is not read.
    Audio,
    /// Packets that hold other formats' datagrams.
    Capture,
    /// Packets that hold cable sections.
    TransportStream,
    /// Raw bytes, or hex text with one unit a line.
    Binary(Binary),
}

#[derive(Clone, Copy)]
pub(in crate::decoder) struct Binary {
    /// How well a unit fits the format.
    pub(in crate::decoder) fit: fn(&[u8]) -> Fit,
    /// The length of the unit that raw bytes start with; `None` if more bytes could tell.
    pub(in crate::decoder) unit_len: fn(&[u8]) -> Option<usize>,
    /// Whether a unit that looks whole may be the start of a longer one. It is given at once, and
    /// again if it was.
    pub(in crate::decoder) has_long_form: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::decoder) enum Fit {
    No,
    /// Too little to go on, but worth suggesting.
    Possible,
    /// It starts like one.
    Likely,
    /// It is sound, and unlikely to be so by chance.
    Good,
}

impl Fit {
    /// `Likely` for a unit that `starts_right`, and `Good` if it `is_sound` too.
    pub(super) fn grade(starts_right: bool, is_sound: bool) -> Self {
        match (starts_right, is_sound) {
            (true, true) => Self::Good,
            (true, false) => Self::Likely,
            (false, _) => Self::No,
        }
    }

    pub(super) fn or_possible(self, is_possible: bool) -> Self {
        self.max(if is_possible { Self::Possible } else { Self::No })
    }
}
