//! Writing a header.

use alertwire_base::Writer;

use crate::frame::{MAX_LOCATIONS, SENDER_LEN};
use crate::text::put;
use crate::{Encode, Error, EventCode, HeaderBuf, IssueTime, Lifetime, Location, Originator};

/// A header to write. Encoding refuses what 47 CFR 11.31 forbids, and passes on unassigned events.
///
/// ```
/// use alertwire_same::{HeaderBuilder, Originator};
///
/// let places = ["099001".parse()?];
/// let (lifetime, issued) = ("0015".parse()?, "0451200".parse()?);
/// let test = HeaderBuilder::new(Originator::EAS, "RWT".parse()?, &places, lifetime, issued, "EXAMPLE");
/// assert_eq!(test.build()?.to_string(), "ZCZC-EAS-RWT-099001+0015-0451200-EXAMPLE -");
/// # Ok::<(), alertwire_same::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct HeaderBuilder<'a> {
    originator: Originator,
    event: EventCode,
    locations: &'a [Location],
    lifetime: Lifetime,
    issue_time: IssueTime,
    sender: &'a str,
}

impl<'a> HeaderBuilder<'a> {
    /// The length of a header with 31 locations.
    pub const MAX_LEN: usize = 252;

    /// Takes the fields in the order sent. The sender is padded with spaces; write the hyphen of
    /// a call sign as `/`.
    pub const fn new(
        originator: Originator,
        event: EventCode,
        locations: &'a [Location],
        lifetime: Lifetime,
        issue_time: IssueTime,
        sender: &'a str,
    ) -> Self {
        Self { originator, event, locations, lifetime, issue_time, sender }
    }

    /// The finished header.
    pub fn build(&self) -> Result<HeaderBuf, Error> {
        crate::Header::parse(self.encode(&mut [0; Self::MAX_LEN])?).map(crate::Header::into_owned)
    }
}

impl Encode for HeaderBuilder<'_> {
    fn write(&self, writer: &mut Writer<'_>) -> Result<(), Error> {
        let Self { originator, event, locations, lifetime, issue_time, sender } = *self;
        validate(originator, event, locations.len(), lifetime, sender)?;
        put(writer, format_args!("ZCZC-{originator}-{event}"));
        locations.iter().for_each(|location| put(writer, format_args!("-{location}")));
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
    } else if !is_event_code(&event.0) {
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

pub(crate) fn is_event_code(code: &[u8]) -> bool {
    code.iter().all(u8::is_ascii_uppercase)
}

pub(crate) fn is_sender(sender: &[u8]) -> bool {
    sender.iter().all(|byte| matches!(byte, b' '..=b'~') && !b"-+".contains(byte))
}
