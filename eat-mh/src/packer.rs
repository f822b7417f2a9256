use alloc::vec::Vec;
use core::net::{Ipv4Addr, SocketAddrV4};

use alertwire_base::deflate::deflate;
use alertwire_base::{Encode, Error, Limits, Timestamp};

use crate::bins::bins;
use crate::builder::header_len;
use crate::ntp::NTP_EPOCH_TO_UNIX;
use crate::{AutomaticTuning, Datagram, Encoding, Message, Payload, Record, Section, Transfer};

/// The bytes of an inline entry other than its alert.
const INLINE_OVERHEAD: usize = 9;

/// What a station sends for one version of its table.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Packed {
    /// The sections in order. Send each as one datagram of the Service Signaling Channel.
    pub sections: Vec<Vec<u8>>,
    /// UDP payloads with the alerts that are too big for a section.
    pub datagrams: Vec<Vec<u8>>,
    /// Where the sections say that those are sent.
    pub datagram_address: SocketAddrV4,
}

/// A station's live alerts, packed into sections and datagrams.
///
/// ```
/// use alertwire_eat_mh::Packer;
///
/// let mut packer = Packer::new(0x81);
/// let id = packer.add(b"<alert>a fictitious one</alert>", 0, "2031-03-04T05:06:07Z".parse()?)?;
/// assert_eq!(packer.pack()?.sections.len(), 1);
///
/// // With nothing live, the next version is the empty table that ends all alerts.
/// packer.remove(id);
/// assert_eq!(packer.pack()?.sections, [[0xEA, 0x70, 0x06, 0x00, 0x81, 0xC3, 0, 0, 0]]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Packer {
    ensemble_id: u8,
    version_number: u8,
    automatic_tuning: Option<AutomaticTuning>,
    datagram_address: SocketAddrV4,
    compresses: bool,
    sends_inline: bool,
    alerts: Vec<Alert>,
    last_tick: Option<u64>,
    last_packed: Option<Packed>,
}

#[derive(Clone, Debug)]
struct Alert {
    id: u32,
    nrt_service_id: u16,
    encoding: Encoding,
    /// Empty for an entry that only announces files.
    bytes: Vec<u8>,
}

impl Packer {
    /// Where datagrams go unless the station says otherwise. The standard names no address; this
    /// one is in the range for local use.
    pub const DEFAULT_ADDRESS: SocketAddrV4 =
        SocketAddrV4::new(Ipv4Addr::new(239, 255, 234, 1), 4938);

    /// A packer for one ensemble, starting at version 0.
    pub const fn new(ensemble_id: u8) -> Self {
        Self {
            ensemble_id,
            version_number: 0,
            automatic_tuning: None,
            datagram_address: Self::DEFAULT_ADDRESS,
            compresses: true,
            sends_inline: true,
            alerts: Vec::new(),
            last_tick: None,
            last_packed: None,
        }
    }

    /// Sets the version of the next table, as after a restart.
    pub fn set_version_number(&mut self, version_number: u8) {
        (self.version_number, self.last_packed) = (version_number, None);
    }

    /// Sets where receivers are to tune.
    pub const fn set_automatic_tuning(&mut self, tuning: Option<AutomaticTuning>) {
        self.automatic_tuning = tuning;
    }

    /// Sets where datagrams are sent.
    pub const fn set_datagram_address(&mut self, address: SocketAddrV4) {
        self.datagram_address = address;
    }

    /// Sets whether the alerts added from now on are compressed, as they are by default.
    pub const fn set_compression(&mut self, compresses: bool) {
        self.compresses = compresses;
    }

    /// Sets whether alerts that fit in a section go there, as they do by default.
    pub const fn set_inline(&mut self, sends_inline: bool) {
        self.sends_inline = sends_inline;
    }

    /// Adds a CAP alert, whose bytes are sent unchanged, and gives its id. `nrt_service_id` is 0
    /// if no files go with it. An alert too big for a datagram is refused with its size.
    pub fn add(&mut self, cap: &[u8], nrt_service_id: u16, now: Timestamp) -> Result<u32, Error> {
        if cap.is_empty() {
            return Err(Error::invalid("EAS_message_bytes", "the alert is empty"));
        }
        let (encoding, bytes) = match self.compresses.then(|| deflate(cap)) {
            Some(deflated) if deflated.len() < cap.len() => (Encoding::DEFLATE, deflated),
            _ => (Encoding::PLAIN, cap.to_vec()),
        };
        if bytes.len() > Record::MAX_LEN {
            return Err(Error::too_large("EAS_message_length", bytes.len(), Record::MAX_LEN));
        } else if cap.len() > Limits::DEFAULT.inflated_bytes {
            // Receivers would refuse to inflate it.
            return Err(Error::limit(
                "EAS_message_bytes",
                "inflated_bytes",
                Limits::DEFAULT.inflated_bytes,
            ));
        }
        let id = self.next_id(now);
        self.alerts.push(Alert { id, nrt_service_id, encoding, bytes });
        Ok(id)
    }

    /// Adds an entry that announces files and has no alert, and gives its id.
    pub fn add_files_only(&mut self, nrt_service_id: u16, now: Timestamp) -> u32 {
        let id = self.next_id(now);
        self.alerts.push(Alert {
            id,
            nrt_service_id,
            encoding: Encoding::UNSPECIFIED,
            bytes: Vec::new(),
        });
        id
    }

    /// The bytes that an alert is sent as.
    #[doc(hidden)]
    pub fn payload(&self, id: u32) -> Option<Payload<'_>> {
        let alert = self.alerts.iter().find(|alert| alert.id == id)?;
        Some(Payload::new(&alert.bytes, alert.encoding))
    }

    /// Adds an alert again under the id and [`payload`](Self::payload) that it had, as after a restart.
    #[doc(hidden)]
    pub fn restore(&mut self, id: u32, payload: Payload<'_>, nrt_service_id: u16) {
        let (encoding, bytes) = (payload.encoding(), payload.bytes().to_vec());
        self.alerts.push(Alert { id, nrt_service_id, encoding, bytes });
    }

    /// Stops sending an alert. Returns false if it was not live.
    pub fn remove(&mut self, id: u32) -> bool {
        self.alerts.extract_if(.., |alert| alert.id == id).count() > 0
    }

    /// The table as it stands. Its version goes up whenever it differs from the last one packed.
    pub fn pack(&mut self) -> Result<Packed, Error> {
        let mut packed = self.pack_as(self.version_number)?;
        if self.last_packed.as_ref().is_some_and(|last| *last != packed) {
            self.version_number = (self.version_number + 1) % 32;
            packed = self.pack_as(self.version_number)?;
        }
        Ok(self.last_packed.insert(packed).clone())
    }

    fn pack_as(&self, version_number: u8) -> Result<Packed, Error> {
        let room = Section::MAX_LEN - header_len(self.automatic_tuning);
        let longest_inline = Message::MAX_INLINE_LEN.min(room - INLINE_OVERHEAD);
        let (mut messages, mut records) = (Vec::new(), Vec::new());
        for Alert { id, nrt_service_id, encoding, bytes } in &self.alerts {
            let transfer = match bytes.len() {
                0 => Transfer::NrtOnly,
                len if len <= longest_inline && self.sends_inline => Transfer::Inline(bytes),
                _ => {
                    records.push(Record { id: *id, bytes });
                    Transfer::Datagram(self.datagram_address.into())
                }
            };
            messages
                .push(Message::builder(*id, transfer, *encoding).nrt_service_id(*nrt_service_id));
        }
        let table = Section::builder(self.ensemble_id, version_number)
            .automatic_tuning(self.automatic_tuning);
        let datagrams = bins(&records, Datagram::MAX_LEN, usize::MAX)?.into_iter();
        Ok(Packed {
            sections: table.messages(&messages).encode_table()?,
            datagrams: datagrams
                .map(|records| Datagram::builder(records).encode_to_vec())
                .collect::<Result<_, _>>()?,
            datagram_address: self.datagram_address,
        })
    }

    /// Bits 13 to 44 of NTP time (§4.2), counted from the top: a tick of 1/8192 s that wraps every
    /// 6.07 days. Counted from the bottom, they would wrap within hours.
    fn next_id(&mut self, now: Timestamp) -> u32 {
        const TICKS_PER_SECOND: i64 = 1 << 13;
        let fraction = i64::from(now.subsec_nanosecond()) * TICKS_PER_SECOND / 1_000_000_000;
        let clock =
            ((now.as_second() + NTP_EPOCH_TO_UNIX) * TICKS_PER_SECOND + fraction).max(0) as u64;
        // Alerts may come in one tick, the clock may be set back, and an alert may outlive a wrap.
        let mut tick = self.last_tick.map_or(clock, |last| clock.max(last + 1));
        while self.alerts.iter().any(|alert| alert.id == tick as u32) {
            tick += 1;
        }
        *self.last_tick.insert(tick) as u32
    }
}
