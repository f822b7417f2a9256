mod carry;

use alertwire_base::internal::after;
use alertwire_base::thread::SENT_TOGETHER;
use alertwire_base::{Encode, Finding, Level, SignedDuration, Timestamp};
use alertwire_xml::{Error, ErrorKind};

use self::carry::Sent;
use crate::lls::{self, Datagram, Table, TableId};
use crate::wake_up::Flags;
use crate::{Aea, AeaType, Aeat, Audience};

/// How long a cancel stays on the air if the message that it ends is not known.
const CANCEL_LIFETIME: SignedDuration = SignedDuration::from_hours(1);

/// How long the table is sent once a second after a new wake-up.
const FAST_PERIOD: SignedDuration = SignedDuration::from_mins(2);

/// How many ids are remembered: of expired messages, and of those that one message replaced.
const MOST_IDS: usize = 256;

/// A station's live set of messages (the guide, §7 and §8).
///
/// - An update takes the message that it names off the air, once it takes effect itself.
/// - A cancel does so at once, and stays until that message would have expired, for the receivers
///   that tune in late.
/// - Some senders cancel a thread by its first alert alone, and receivers end only the message that
///   is named. So such a cancel is made to name the latest update, unless the two came together
///   or the thread has branched.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Station {
    live: Vec<OnAir>,
    expired: Vec<String>,
    next_version: u8,
    is_changed: bool,
    has_new_wake_up: bool,
    fast_until: Option<Timestamp>,
    #[cfg_attr(feature = "serde", serde(default))]
    has_emitted: bool,
    /// What [`carry`](Self::carry) has been given, and receivers may still hold.
    #[cfg_attr(feature = "serde", serde(default))]
    sent: Vec<Sent>,
}

#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
struct OnAir {
    aea: Aea<'static>,
    since: Timestamp,
    until: Timestamp,
    /// The ids of the messages that it replaces, the latest first.
    ancestors: Vec<String>,
}

impl OnAir {
    fn descends_from(&self, id: &str) -> bool {
        self.ancestors.iter().any(|it| it == id)
    }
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
    pub fn datagram(&self, group_id: u8) -> Result<Vec<u8>, lls::Error> {
        Datagram::builder(self.table(group_id)).encode_to_vec()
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
        } else if self.messages().any(|live| *live == aea) {
            return Ok(findings);
        } else if self.live.iter().any(|it| it.descends_from(&aea.id)) {
            return refusal("aeaId", "the message has been updated or cancelled");
        }
        if aea.aea_type == AeaType::Update
            && self.expired.iter().any(|id| aea.ref_id.as_deref() == Some(id))
        {
            (aea.aea_type, aea.ref_id) = (AeaType::Alert, None);
            let text = "the message that it updates has expired, so it goes out as a new alert";
            findings.push(Finding::new(Level::Note, "aeat.station.new-alert", "refAEAId", text));
        }
        if let Some(latest) = self.latest_in_cancelled_thread(&aea, now) {
            aea.ref_id = Some(latest.to_owned().into());
            let text = "the message that it cancels has been updated, so it names the update";
            findings.push(Finding::new(
                Level::Note,
                "aeat.station.thread-cancelled",
                "refAEAId",
                text,
            ));
        }
        if self.messages().any(|live| *live == aea) {
            return Ok(findings);
        }

        let (is_wake_up, live) = (aea.wakeup, self.live_with(aea, now));
        if !Self::fits(live.iter().map(|on_air| &on_air.aea))? {
            return refusal("AEAT", "the table would no longer fit in a datagram");
        }
        (self.live, self.is_changed) = (live, true);
        self.has_new_wake_up |= is_wake_up;
        Ok(findings)
    }

    /// The messages on the air, oldest first.
    pub fn messages(&self) -> impl Iterator<Item = &Aea<'static>> {
        self.live.iter().map(|it| &it.aea)
    }

    /// When the next message goes off the air.
    pub fn next_deadline(&self) -> Option<Timestamp> {
        self.live.iter().map(|it| it.until).min()
    }

    /// The table to send at `now`. There is none without a message, since the schema has no empty
    /// table.
    pub fn emit(&mut self, now: Timestamp) -> Result<Option<Emission>, Error> {
        self.advance(now);
        if self.live.is_empty() { Ok(None) } else { self.table(now).map(Some) }
    }

    /// Like [`emit`](Self::emit), but with no message it gives an empty table.
    pub fn table(&mut self, now: Timestamp) -> Result<Emission, Error> {
        self.advance(now);
        let xml = Aeat::new(self.messages().cloned()).unchecked_xml()?;
        // The first table has the first version, even if it is empty.
        let is_new =
            std::mem::take(&mut self.is_changed) | !std::mem::replace(&mut self.has_emitted, true);
        self.next_version = self.next_version.wrapping_add(is_new.into());
        let active = self.messages().any(|aea| aea.wakeup);
        let flags = Flags { active, alert: std::mem::take(&mut self.has_new_wake_up) && active };
        if flags.alert {
            self.fast_until = now.checked_add(FAST_PERIOD).ok();
        }
        Ok(Emission {
            body: lls::compress(xml.as_bytes()),
            xml,
            version: self.next_version.wrapping_sub(1),
            flags,
            repeat_within: self.repeat_within(now),
        })
    }

    /// The longest wait from `now` before the last table is sent again, if the standard sets one.
    #[doc(hidden)]
    pub fn repeat_within(&self, now: Timestamp) -> Option<SignedDuration> {
        let seconds = if self.fast_until > Some(now) { 1 } else { 10 };
        self.messages().any(|aea| aea.wakeup).then(|| SignedDuration::from_secs(seconds))
    }

    /// Whether a table of these messages fits in a datagram, with room for a signature.
    #[doc(hidden)]
    pub fn fits<'m>(messages: impl IntoIterator<Item = &'m Aea<'m>>) -> Result<bool, Error> {
        let xml = Aeat::new(messages.into_iter().cloned()).unchecked_xml()?;
        let room = lls::MAX_LEN - Self::SIGNATURE_ROOM;
        Ok(xml.len() <= room / 2 || lls::compress(xml.as_bytes()).len() <= room)
    }

    /// The id that a cancel is to name in the place of its own choice. It keeps to what was
    /// decided when the cancel was first issued.
    fn latest_in_cancelled_thread(&self, aea: &Aea<'_>, now: Timestamp) -> Option<&str> {
        let named = aea.ref_id.as_deref().filter(|_| aea.aea_type == AeaType::Cancel)?;
        let thread = self.live.iter().filter(|it| it.descends_from(named));
        if let Some(first_copy) = thread.clone().find(|it| it.aea.id == aea.id) {
            return first_copy.aea.ref_id.as_deref().filter(|&id| id != named);
        }
        let thread =
            thread.filter(|it| it.aea.aea_type != AeaType::Cancel || it.aea.ref_id != aea.ref_id);
        let latest = thread.clone().next_back().filter(|it| it.aea.aea_type != AeaType::Cancel)?;
        // Where the thread has branched, the cancel may be meant for another branch.
        let is_one_line = thread.rev().skip(1).all(|it| latest.descends_from(&it.aea.id));
        (is_one_line && now.duration_since(latest.since) >= SENT_TOGETHER).then_some(&latest.aea.id)
    }

    /// What would be on the air after `aea`.
    fn live_with(&self, aea: Aea<'static>, now: Timestamp) -> Vec<OnAir> {
        let is_ended = |it: &&OnAir| {
            it.aea.id == aea.id || Some(&it.aea.id) == aea.ref_id.as_ref() && may_end(&aea, &it.aea)
        };
        let ended = self.live.iter().filter(is_ended);
        let earlier = ended.clone().flat_map(|it| it.ancestors.iter().cloned());
        let ancestors: Vec<_> =
            aea.ref_id.iter().map(|id| id.to_string()).chain(earlier).take(MOST_IDS).collect();
        let until = aea.expires().or(ended.map(|it| it.until).max());
        let effective = aea.header.effective.filter(|_| aea.aea_type == AeaType::Update);
        let handover = effective.map_or(now, |time| time.timestamp());

        let mut live = self.live.clone();
        live.retain_mut(|it| {
            let is_named = |id: &String| *id == it.aea.id || it.aea.first_part() == Some(id);
            if may_end(&aea, &it.aea) && ancestors.iter().any(is_named) {
                it.until = it.until.min(handover);
            }
            it.aea.id != aea.id && it.until > now
        });
        live.push(OnAir {
            aea,
            since: now,
            until: until.unwrap_or(after(now, CANCEL_LIFETIME)),
            ancestors,
        });
        live
    }

    fn advance(&mut self, now: Timestamp) {
        for OnAir { aea, until, .. } in self.live.extract_if(.., |it| it.until <= now) {
            self.is_changed = true;
            // One that has handed over to its update has not expired.
            if aea.expires().is_none_or(|end| end <= until) {
                self.expired.truncate(MOST_IDS - 1);
                self.expired.insert(0, aea.id.into_owned());
            }
        }
    }
}

/// A message ends only its own issuer's. A test ends no actual one, nor a restricted message a
/// public one.
fn may_end(later: &Aea<'_>, earlier: &Aea<'_>) -> bool {
    later.issuer == earlier.issuer
        && (earlier.is_test() || !later.is_test())
        && (earlier.audience != Audience::Public || later.audience == Audience::Public)
}
