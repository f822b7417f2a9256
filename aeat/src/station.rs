use alertwire_base::{Encode, Finding, Level, SignedDuration, Timestamp, after};
use alertwire_xml::{Error, ErrorKind};

use crate::lls::{self, DatagramBuilder, Table, TableId};
use crate::wake_up::Flags;
use crate::{Aea, AeaType, Aeat};

/// How long a cancel stays on the air if the message that it ends is not known.
const CANCEL_LIFETIME: SignedDuration = SignedDuration::from_hours(1);

/// How long the table is sent once a second after a new wake-up.
const FAST_PERIOD: SignedDuration = SignedDuration::from_mins(2);

const MOST_EXPIRED: usize = 256;

/// A station's live set of messages (the guide, §7 and §8).
///
/// An update or cancel takes the message that it names off the air. A cancel stays until that
/// message would have expired, for the receivers that tune in late.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Station {
    /// Each with the time at which it goes off the air.
    live: Vec<(Aea<'static>, Timestamp)>,
    expired: Vec<String>,
    next_version: u8,
    is_changed: bool,
    has_new_wake_up: bool,
    fast_until: Option<Timestamp>,
}

/// The table to send now.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Emission {
    /// The AEAT.
    pub xml: String,
    /// The same, compressed.
    pub body: Vec<u8>,
    /// `LLS_table_version`.
    pub version: u8,
    /// What to tell the gateway with this packet. Other LLS packets carry `active` alone.
    pub flags: Flags,
    /// The longest wait before it is sent again. The standard sets one only during a wake-up.
    pub repeat_within: Option<SignedDuration>,
}

impl Emission {
    /// The table, to sign along with others.
    pub fn table(&self, group_id: u8) -> Table<'_> {
        Table { id: TableId::AEAT, group_id, version: self.version, body: &self.body }
    }

    /// The table as a datagram of its own, unsigned.
    pub fn datagram(&self, group_id: u8) -> Result<Vec<u8>, alertwire_base::Error> {
        DatagramBuilder::bare(self.table(group_id)).encode_to_vec()
    }
}

impl Station {
    /// The room that is left in a datagram for a signature and headers.
    const SIGNATURE_ROOM: usize = 2048;

    /// A station whose first table has this version.
    pub fn starting_at(version: u8) -> Self {
        Self { next_version: version, ..Self::default() }
    }

    /// Puts a message on the air, unless it is faulty, has expired or does not fit. An update of
    /// an expired message goes out as a new alert. Issuing the same message again changes nothing.
    pub fn issue(&mut self, aea: Aea<'_>, now: Timestamp) -> Result<Vec<Finding>, Error> {
        self.advance(now);
        let mut aea = aea.into_owned();
        let mut findings = Aeat::new([aea.clone()]).to_xml()?.findings;
        let refusal = |field, text: &str| Err(Error::new(ErrorKind::Invalid, field, text));
        if aea.expires().is_some_and(|end| end <= now) {
            return refusal("expires", "the message has expired");
        } else if self.messages().any(|live| live.ref_id.as_ref() == Some(&aea.id)) {
            return refusal("aeaId", "the message has been updated or cancelled");
        }
        if aea.aea_type == AeaType::Update
            && self.expired.iter().any(|id| aea.ref_id.as_deref() == Some(id))
        {
            (aea.aea_type, aea.ref_id) = (AeaType::Alert, None);
            let text = "the message that it updates has expired, so it goes out as a new alert";
            findings.push(Finding::new(Level::Note, "aeat.station.new-alert", "refAEAId", text));
        }
        if self.messages().any(|live| *live == aea) {
            return Ok(findings);
        }

        let (ended, mut live): (Vec<_>, Vec<_>) = self
            .live
            .iter()
            .cloned()
            .partition(|(it, _)| it.id == aea.id || Some(&it.id) == aea.ref_id.as_ref());
        let default = after(now, CANCEL_LIFETIME);
        let end = aea.expires().or(ended.iter().map(|it| it.1).max()).unwrap_or(default);
        let is_wake_up = aea.wakeup;
        live.push((aea, end));
        let xml = Aeat::new(live.iter().map(|it| it.0.clone())).unchecked_xml()?;
        if lls::compress(xml.as_bytes()).len() > lls::MAX_LEN - Self::SIGNATURE_ROOM {
            return refusal("AEAT", "the table would no longer fit in a datagram");
        }
        (self.live, self.is_changed) = (live, true);
        self.has_new_wake_up |= is_wake_up;
        Ok(findings)
    }

    /// The messages on the air, oldest first.
    pub fn messages(&self) -> impl Iterator<Item = &Aea<'static>> {
        self.live.iter().map(|it| &it.0)
    }

    /// When the next message goes off the air.
    pub fn next_deadline(&self) -> Option<Timestamp> {
        self.live.iter().map(|it| it.1).min()
    }

    /// The table to send at `now`. There is none without a message, since the schema has no empty
    /// table.
    pub fn emit(&mut self, now: Timestamp) -> Result<Option<Emission>, Error> {
        self.advance(now);
        if self.live.is_empty() {
            return Ok(None);
        }
        let xml = Aeat::new(self.messages().cloned()).unchecked_xml()?;
        self.next_version =
            self.next_version.wrapping_add(std::mem::take(&mut self.is_changed).into());
        let active = self.messages().any(|aea| aea.wakeup);
        let flags = Flags { active, alert: std::mem::take(&mut self.has_new_wake_up) && active };
        if flags.alert {
            self.fast_until = now.checked_add(FAST_PERIOD).ok();
        }
        let seconds = if self.fast_until > Some(now) { 1 } else { 10 };
        Ok(Some(Emission {
            body: lls::compress(xml.as_bytes()),
            xml,
            version: self.next_version.wrapping_sub(1),
            flags,
            repeat_within: active.then(|| SignedDuration::from_secs(seconds)),
        }))
    }

    fn advance(&mut self, now: Timestamp) {
        for (aea, _) in self.live.extract_if(.., |it| it.1 <= now) {
            self.is_changed = true;
            self.expired.truncate(MOST_EXPIRED - 1);
            self.expired.insert(0, aea.id.into_owned());
        }
    }
}
