//! A header as a view of the line that it came in, and as a copy.

use core::{fmt, str::FromStr};

use alertwire_base::as_text;
use alertwire_base::internal::{DebugList, after};

use crate::frame::{CAPACITY, FILE_MARKER, Frame, LOCATION_LEN, MARKER, field};
use crate::text::find;
use crate::{
    Coverage, Error, EventCode, Fingerprint, IssueTime, Lifetime, Location, Originator,
    SignedDuration, Timestamp,
};

/// How early a header may come (47 CFR 11.33(a)(10)).
const EARLIEST: SignedDuration = SignedDuration::from_mins(15);

/// A header. It displays from `ZCZC` to its last character.
#[derive(Clone, Copy)]
pub struct Header<'a> {
    /// ASCII, from the dash after the marker.
    pub(crate) body: &'a [u8],
    pub(crate) frame: Frame,
    /// Where `body` is in the line.
    pub(crate) offset: usize,
    pub(crate) has_marker: bool,
}

/// How a header's times stand to the clock.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Validity {
    /// Its time of issue is more than 15 minutes ahead.
    Early,
    /// It is in force.
    Current,
    /// Its lifetime has passed.
    Expired,
    /// Its time of issue is unusable.
    Unknown,
}

impl<'a> Header<'a> {
    /// Reads the first header in a line, whatever comes before and after it. `ZCZC` may be
    /// missing, as some receiver chips remove it. Bit 7 must be clear; [`Voter`](crate::Voter)
    /// clears it in raw bursts.
    #[inline]
    pub fn parse(line: &'a (impl AsRef<[u8]> + ?Sized)) -> Result<Self, Error> {
        let line = line.as_ref();
        if line.starts_with(MARKER)
            && let Ok(header) = Self::read(line, MARKER.len(), true)
        {
            return Ok(header);
        }
        Self::search(line)
    }

    #[inline]
    fn read(line: &'a [u8], offset: usize, has_marker: bool) -> Result<Self, Error> {
        let frame = Frame::read(&line[offset..], offset)?;
        let body = &line[offset..offset + frame.len()];
        if !body.is_ascii() {
            let at = offset + body.iter().take_while(|byte| byte.is_ascii()).count();
            return Err(Error::invalid("header", "not 7-bit ASCII").at(at));
        }
        Ok(Self { body, frame, offset, has_marker })
    }

    fn search(line: &'a [u8]) -> Result<Self, Error> {
        let mut first_error = None;
        for offset in (0..line.len()).filter(|&offset| line[offset] == b'-') {
            let before = &line[..offset];
            let has_marker = before.ends_with(MARKER);
            match Self::read(line, offset, has_marker) {
                Ok(header) if has_marker => return Ok(header),
                Ok(header)
                    if !before.ends_with(FILE_MARKER) && header.has_only_readable_locations() =>
                {
                    return Ok(header);
                }
                Err(error) if has_marker => first_error = first_error.or(Some(error)),
                _ => {}
            }
        }
        Err(first_error.unwrap_or(Error::invalid("ZCZC", "no header starts in this line").at(0)))
    }

    /// Where it lies in the line that it was read from, after its marker.
    pub(crate) const fn span(&self) -> core::ops::Range<usize> {
        self.offset..self.offset + self.body.len()
    }

    /// Whether no more of `line` could change it: it has its last dash, or its sender has ended.
    pub(crate) fn has_ended_in(&self, line: &[u8]) -> bool {
        let is_text = |byte: &u8| matches!(byte, b' '..=b'~');
        self.frame.is_closed || !line[self.span().end..].iter().all(is_text)
    }

    #[inline]
    fn letters(&self, at: usize) -> [u8; 3] {
        self.body[at..].first_chunk().copied().unwrap_or_default()
    }

    /// Who first raised the alert.
    #[inline]
    pub fn originator(&self) -> Originator {
        Originator::read(self.letters(field::ORIGINATOR))
    }

    /// What it is about.
    #[inline]
    pub fn event(&self) -> EventCode {
        EventCode::read(self.letters(field::EVENT))
    }

    #[inline]
    pub(crate) fn location_fields(
        &self,
    ) -> impl Iterator<Item = Option<Location>> + Clone + use<'a> {
        let codes = &self.body[field::LOCATIONS..self.frame.lifetime];
        codes.chunks_exact(LOCATION_LEN).map(Location::read)
    }

    fn has_only_readable_locations(&self) -> bool {
        self.location_fields().all(|location| location.is_some())
    }

    /// The locations in the order sent, without any that are not six digits.
    #[inline]
    pub fn locations(&self) -> impl Iterator<Item = Location> + Clone + use<'a> {
        self.location_fields().flatten()
    }

    /// Whether it must be shown as a test.
    pub fn is_test(&self) -> bool {
        self.event().is_test()
    }

    /// How long it holds, unless that is unreadable.
    #[inline]
    pub fn lifetime(&self) -> Option<Lifetime> {
        Lifetime::read(&self.body[self.frame.lifetime..][..4])
    }

    /// When it was released, unless that is no time, as in Mexico's earthquake headers.
    #[inline]
    pub fn issue_time(&self) -> Option<IssueTime> {
        IssueTime::read(&self.body[self.frame.time()..self.frame.sender - 1])
    }

    /// The station that sent this copy, without padding.
    #[inline]
    pub fn sender(&self) -> &'a str {
        ascii(self.body[self.frame.sender..self.frame.sender_end].trim_ascii())
    }

    /// The time of issue, in the year that puts it nearest to `reference`.
    pub fn issued(&self, reference: Timestamp) -> Option<Timestamp> {
        self.issue_time()?.near(reference)
    }

    /// The time of issue plus the lifetime.
    pub fn expires(&self, reference: Timestamp) -> Option<Timestamp> {
        Some(after(self.issued(reference)?, self.lifetime()?.duration()))
    }

    /// The lifetime to act on. One of zero would lose every such alert, so like an unreadable
    /// one it counts as the shortest allowed.
    pub fn effective_lifetime(&self) -> SignedDuration {
        let stated = self.lifetime().filter(|lifetime| lifetime.minutes() > 0);
        stated.unwrap_or(Lifetime::at_least(SignedDuration::ZERO)).duration()
    }

    /// Whether it is in force at `now`, by its [effective lifetime](Self::effective_lifetime).
    pub fn validity(&self, now: Timestamp) -> Validity {
        match self.issued(now) {
            None => Validity::Unknown,
            Some(issued) if issued > after(now, EARLIEST) => Validity::Early,
            Some(issued) if now >= after(issued, self.effective_lifetime()) => Validity::Expired,
            Some(_) => Validity::Current,
        }
    }

    /// Whether it is for any of `places`. With no places or an unreadable code, that is unknown.
    pub fn covers_locations(&self, places: &[Location]) -> Coverage {
        Coverage::union(self.location_fields().map(|location| match location {
            Some(location) if !places.is_empty() => {
                places.iter().any(|place| place.overlaps(location)).into()
            }
            _ => Coverage::Unknown,
        }))
    }

    /// Whether the two agree in all but the sender, which each relay replaces.
    pub fn is_duplicate_of(&self, other: &Header<'_>) -> bool {
        self.body[..self.frame.sender] == other.body[..other.frame.sender]
    }

    /// A digest that duplicates share.
    pub fn fingerprint(&self) -> Fingerprint {
        Fingerprint::of(&self.body[..self.frame.sender])
    }

    /// A copy that does not borrow the line.
    pub fn into_owned(self) -> HeaderBuf {
        // A frame is always shorter than the capacity.
        HeaderBuf { body: ascii(self.body).try_into().unwrap_or_default(), frame: self.frame }
    }
}

#[inline]
fn ascii(bytes: &[u8]) -> &str {
    str::from_utf8(bytes).unwrap_or_default()
}

impl PartialEq for Header<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.body == other.body
    }
}

impl Eq for Header<'_> {}

impl fmt::Display for Header<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "ZCZC{}", ascii(self.body))
    }
}

impl fmt::Debug for Header<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Header")
            .field("originator", &self.originator())
            .field("event", &self.event())
            .field("locations", &DebugList(self.locations()))
            .field("lifetime", &self.lifetime())
            .field("issue_time", &self.issue_time())
            .field("sender", &self.sender())
            .finish()
    }
}

/// A header that holds its own text, with no heap.
#[derive(Clone, PartialEq, Eq)]
pub struct HeaderBuf {
    body: heapless::String<CAPACITY>,
    frame: Frame,
}

impl HeaderBuf {
    /// The view that reads its fields.
    pub fn as_header(&self) -> Header<'_> {
        Header {
            body: self.body.as_bytes(),
            frame: self.frame,
            offset: MARKER.len(),
            has_marker: true,
        }
    }
}

impl FromStr for HeaderBuf {
    type Err = Error;

    fn from_str(line: &str) -> Result<Self, Error> {
        Header::parse(line).map(Header::into_owned)
    }
}

impl fmt::Display for HeaderBuf {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.as_header(), f)
    }
}

as_text!(HeaderBuf);

/// Whether a line holds the end marker `NNNN`, and no header.
pub fn is_end_of_message(line: impl AsRef<[u8]>) -> bool {
    let line = line.as_ref();
    find(line, b"NNNN").is_some() && find(line, MARKER).is_none() && Header::parse(line).is_err()
}

/// Whether a decoder marks a line as one burst that it has not voted on, as `multimon-ng` does.
pub fn is_lone_burst(line: impl AsRef<[u8]>) -> bool {
    let line = line.as_ref();
    find(&line[..find(line, MARKER).unwrap_or(line.len())], b"(part)").is_some()
}
