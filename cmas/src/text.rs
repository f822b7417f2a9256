//! The content of one page: its prefix, its text and its padding.

pub(crate) mod gsm7;
mod nearest;
mod ucs2;

use alertwire_base::Error;

pub use self::nearest::nearest_letters;
use crate::{Alphabet, Dcs, Language};

/// The most octets of content on a page.
pub const PAGE_LEN: usize = 82;

/// Room for any page's text as UTF-8.
#[derive(Clone, Debug)]
pub struct PageText(Utf8);

type Utf8 = heapless::String<192>;

impl PageText {
    /// An empty buffer.
    #[inline]
    pub const fn new() -> Self {
        Self(Utf8::new())
    }
}

impl Default for PageText {
    fn default() -> Self {
        Self::new()
    }
}

/// Whether the 7-bit alphabet or its extension table has `letter`.
pub fn is_gsm7(letter: char) -> bool {
    gsm7::encode(letter).is_some()
}

/// A view of one page's content. Each page is decoded by itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Content<'a> {
    dcs: Dcs,
    bytes: &'a [u8],
}

impl<'a> Content<'a> {
    /// Views up to [`PAGE_LEN`] octets.
    #[inline]
    pub fn new(dcs: Dcs, bytes: &'a [u8]) -> Self {
        Self { dcs, bytes: bytes.get(..PAGE_LEN).unwrap_or(bytes) }
    }

    /// The octets as they came.
    pub const fn bytes(&self) -> &'a [u8] {
        self.bytes
    }

    /// The language, from the scheme or from the page's own prefix.
    pub fn language(&self) -> Option<Language> {
        match (self.dcs.has_language_prefix(), self.bytes) {
            (true, &[low, high, ..])
                if self.dcs.alphabet() == Alphabet::Ucs2 || self.prefix_septets() > 0 =>
            {
                Language::from_letters([low & 0x7F, (high << 1 | low >> 7) & 0x7F])
            }
            _ => self.dcs.language(),
        }
    }

    /// The elements of the user data header, without its length octet.
    pub fn user_data_header(&self) -> Result<Option<&'a [u8]>, Error> {
        let Some((&len, rest)) =
            self.bytes.split_first().filter(|_| self.dcs.has_user_data_header())
        else {
            return Ok(None);
        };
        rest.get(..len.into()).map(Some).ok_or(Error::truncated(
            "User Data Header Length",
            len.into(),
            rest.len(),
        ))
    }

    /// The text, without its prefix and padding; `None` if the content is not text.
    ///
    /// 8-bit content has no set coding. If every octet is a 7-bit code it is read as those, which
    /// is what Android does.
    #[inline]
    pub fn decode<'t>(&self, PageText(out): &'t mut PageText) -> Option<&'t str> {
        let body = || self.bytes.get(self.prefix_octets()..).unwrap_or_default();
        out.clear();
        let written = match self.dcs.alphabet() {
            Alphabet::Gsm7 => gsm7::decode_packed(self.bytes, self.prefix_septets(), out),
            Alphabet::Ucs2 => ucs2::decode(body(), out),
            Alphabet::EightBit if body().iter().all(|octet| matches!(octet, 1..0x80)) => {
                gsm7::decode::<96>(&body().iter().copied().collect(), 0, out)
            }
            _ => return None,
        };
        written.ok().map(|()| out.as_str())
    }

    /// Whether its text stays the same without its last two octets.
    pub(crate) fn ends_in_padding(&self) -> bool {
        let shorter = Self::new(self.dcs, &self.bytes[..self.bytes.len().saturating_sub(2)]);
        self.decode(&mut PageText::new()) == shorter.decode(&mut PageText::new())
    }

    #[inline]
    fn prefix_octets(&self) -> usize {
        match self.bytes {
            _ if self.dcs.has_language_prefix() => 2,
            [len, ..] if self.dcs.has_user_data_header() => 1 + usize::from(*len),
            _ => 0,
        }
    }

    #[inline]
    fn prefix_septets(&self) -> usize {
        match *self.bytes {
            // Without the CR that ends it there is no prefix, and no text may be lost to one.
            [_, second, third, ..] if self.dcs.has_language_prefix() => {
                if (third << 2 | second >> 6) & 0x7F == gsm7::CR { 3 } else { 0 }
            }
            _ => (self.prefix_octets() * 8).div_ceil(7),
        }
    }
}

/// What comes before the text on each page.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Prefix<'a> {
    None,
    Language(Language),
    /// With its length octet still to be written.
    UserDataHeader(&'a [u8]),
}

/// One page's content as it is sent: padded, with the number of octets that count.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Filled {
    /// The padded content.
    pub bytes: [u8; PAGE_LEN],
    /// How many octets hold the prefix and text.
    pub len: u8,
}

impl Filled {
    /// A 7-bit page with as much of `text` as fits, and the rest of the text.
    #[deprecated = "use `Message::builder`"]
    pub fn gsm7(text: &str) -> Result<(Self, &str), Error> {
        gsm7::fill(Prefix::None, text, false)
    }

    pub(crate) fn with<'t>(
        alphabet: Alphabet,
        prefix: Prefix<'_>,
        text: &'t str,
        nearest: bool,
    ) -> Result<(Self, &'t str), Error> {
        if alphabet == Alphabet::Ucs2 {
            ucs2::fill(prefix, text)
        } else {
            gsm7::fill(prefix, text, nearest)
        }
    }

    /// A page of `content`, padded as its scheme asks.
    pub(crate) fn padded(content: &Content<'_>) -> [u8; PAGE_LEN] {
        match content.dcs.alphabet() {
            Alphabet::Gsm7 => gsm7::pad(content.bytes),
            alphabet => {
                let mut page = [0; PAGE_LEN];
                if alphabet == Alphabet::Ucs2 {
                    ucs2::pad(&mut page, content.prefix_octets());
                }
                page[..content.bytes.len()].copy_from_slice(content.bytes);
                page
            }
        }
    }
}

/// Writes a user data header at the start of `page`, and gives its length.
fn put_header(page: &mut [u8; PAGE_LEN], elements: &[u8]) -> Result<usize, Error> {
    // A page must have room left for a surrogate pair.
    const LONGEST: usize = PAGE_LEN - 5;
    if elements.len() > LONGEST {
        return Err(Error::too_large("User Data Header Length", elements.len(), LONGEST));
    }
    page[0] = elements.len() as u8;
    page[1..=elements.len()].copy_from_slice(elements);
    Ok(1 + elements.len())
}
