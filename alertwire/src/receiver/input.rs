use alertwire_aeat::wake_up;
use alertwire_cmas::cdma::ServiceCategory;
use alertwire_cmas::sib;
use alertwire_scte18::Band;

use crate::warning::Carrier;

/// One unit from a carrier, each time that it is heard.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Input<'a> {
    /// One CAP alert. [`cap::Stream`](alertwire_cap::Stream) cuts them out of a feed.
    Cap(&'a [u8]),
    /// Mobile DTV: `fic_version` from the demodulator.
    FicVersion(u8),
    /// Mobile DTV: one FIC segment.
    FicSegment(&'a [u8]),
    /// Mobile DTV: signalling sections. Those of other tables are passed over.
    EatSections(&'a [u8]),
    /// Mobile DTV: an alert datagram.
    EatDatagram(&'a [u8]),
    /// ATSC 3.0: the wake-up field of a bootstrap.
    WakeUpField(wake_up::Field),
    /// ATSC 3.0: an LLS datagram.
    Lls(&'a [u8]),
    /// ATSC 3.0: an AEAT as XML, as from broadband.
    Aeat(&'a [u8]),
    /// ATSC 3.0: one frame of the video watermark.
    Watermark(&'a [u8]),
    /// Cell broadcast: a GSM page.
    GsmPage(&'a [u8]),
    /// Cell broadcast: a UMTS message.
    Umts(&'a [u8]),
    /// Cell broadcast: an LTE or NR block.
    Sib(sib::Kind, &'a [u8]),
    /// Cell broadcast: an ETWS primary notification.
    EtwsPrimary(&'a [u8]),
    /// Cell broadcast: CDMA bearer data, with its service category if that is known.
    Cdma(Option<ServiceCategory>, &'a [u8]),
    /// A line from an EAS decoder: a header, an end marker, or a burst that it marks as `(part)`.
    Same(&'a [u8]),
    /// One raw burst of an EAS header.
    SameBurst(&'a [u8]),
    /// A cable alert section.
    Scte18(Band, &'a [u8]),
    /// The carrier's signal was lost or changed, and what follows is newly acquired.
    NewSignal(Carrier),
    /// An EAS+ header, with the body that follows it.
    EasPlus(&'a [u8]),
    /// The alerts that follow, up to [`EndOfFeed`](Self::EndOfFeed), are all that the feed has.
    StartOfFeed,
    /// The feed is complete, so the alerts that it no longer lists end. If one of its alerts could
    /// not be read, none does.
    EndOfFeed,
}
