//! Writing a header.

use alertwire_base::Writer;
use alertwire_base::internal::is_event_code;

use crate::frame::{MAX_LOCATIONS, SENDER_LEN};
use crate::text::put;
use crate::{
    Encode, Error, EventCode, Header, HeaderBuf, IssueTime, Lifetime, Location, Originator,
};

/// A header to write. Encoding refuses what 47 CFR 11.31 forbids, and passes on unassigned events.
///
/// ```
/// use alertwire_same::{Header, Originator};
///
/// let places = ["099001".parse()?];
/// let (lifetime, issued) = ("0015".parse()?, "0451200".parse()?);
/// let test = Header::builder(Originator::EAS, "RWT".parse()?, &places, lifetime, issued, "EXAMPLE");
/// assert_eq!(test.build()?.to_string(), "ZCZC-EAS-RWT-099001+0015-0451200-EXAMPLE -");
/// # Ok::<(), alertwire_same::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct HeaderBuilder<'a> {
    originator: Originator,
    event: EventCode,
    locations: &'a [Location],
    lifetime: Lifetime,
    issue_time: IssueTime,
    sender: &'a str,
}

impl<'a> Header<'a> {
    /// The most bytes that a header is sent with: those of 31 locations.
    pub const MAX_LEN: usize = 252;

    /// Starts a header from its fields in the order sent. The sender is padded with spaces; write the hyphen of
    /// a call sign as `/`.
    pub const fn builder(
        originator: Originator,
        event: EventCode,
        locations: &'a [Location],
        lifetime: Lifetime,
        issue_time: IssueTime,
        sender: &'a str,
    ) -> HeaderBuilder<'a> {
        HeaderBuilder { originator, event, locations, lifetime, issue_time, sender }
    }
}

impl HeaderBuilder<'_> {
    /// The finished header.
    pub fn build(&self) -> Result<HeaderBuf, Error> {
        Header::parse(self.encode(&mut [0; Header::MAX_LEN])?).map(Header::into_owned)
    }
}

impl Encode for HeaderBuilder<'_> {
    fn write(&self, writer: &mut Writer<'_>) -> Result<(), Error> {
        let Self { originator, event, locations, lifetime, issue_time, sender } = *self;
        validate(originator, event, locations.len(), lifetime, sender)?;
        put(writer, format_args!("ZCZC-{originator}-{event}"));
        for location in locations {
            location.number().ok_or(Error::invalid("PSSCCC", "a number has too many digits"))?;
            put(writer, format_args!("-{location}"));
        }
        put(writer, format_args!("+{lifetime}-{issue_time}-{sender:SENDER_LEN$}-"));
        Ok(())
    }
}

pub(crate) fn validate(
    originator: Originator,
    event: EventCode,
    locations: usize,
    lifetime: Lifetime,
    sender: &str,
) -> Result<(), Error> {
    if !originator.is_assigned() {
        Err(Error::invalid("ORG", "not EAS, CIV, WXR or PEP"))
    } else if !is_event_code(event.0) {
        Err(Error::invalid("EEE", "not three capitals"))
    } else if !(1..=MAX_LOCATIONS).contains(&locations) {
        Err(Error::unexpected("PSSCCC", "1 to 31 locations", locations as u64))
    } else if !lifetime.is_allowed() {
        Err(Error::invalid("TTTT", "not quarter hours up to an hour, or half hours beyond"))
    } else if sender.len() > SENDER_LEN || !is_sender(sender.as_bytes()) {
        Err(Error::invalid("LLLLLLLL", "not up to eight ASCII characters without - or +"))
    } else {
        Ok(())
    }
}

pub(crate) fn is_sender(sender: &[u8]) -> bool {
    sender.iter().all(|byte| matches!(byte, b' '..=b'~') && !b"-+".contains(byte))
}
