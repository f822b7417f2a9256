//! What the transmitter asks of each carrier.

use std::borrow::Cow;
use std::sync::Arc;

use alertwire_base::{Finding, Fingerprint, SignedDuration, Timestamp, WithFindings};
use alertwire_cap::{Alert, Document, Group, Reading};
use serde::{Deserialize, Serialize};

use super::intake::{Entry, Intake};
use super::{Broadcast, Output, Refusal, Settings};
use crate::convert::cell::Serials;
use crate::convert::groups::Room;

/// The numbers that outputs share.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Numbers {
    last_id: u64,
    /// A handset that moves between radios must know a message by the same number on each.
    pub(super) cell: Serials,
    pub(super) etws: Serials,
}

impl Numbers {
    pub(super) const fn next_id(&mut self) -> u64 {
        self.last_id = self.last_id.wrapping_add(1);
        self.last_id
    }

    /// Gives a broadcast its id.
    pub(super) fn name(&mut self, broadcast: Broadcast) -> Arc<Broadcast> {
        Arc::new(Broadcast { id: self.next_id(), ..broadcast })
    }
}

/// What a carrier works with during one call.
pub(super) struct Context<'a> {
    pub(super) output: Output,
    pub(super) settings: &'a Settings,
    pub(super) intake: &'a Intake,
    pub(super) numbers: &'a mut Numbers,
    pub(super) now: Timestamp,
    /// The message that is being fed, if one is.
    pub(super) fed: Option<&'a Document<'a>>,
}

impl<'a> Context<'a> {
    /// An entry as a document. The one that is being fed need not be read again.
    pub(super) fn document(&self, entry: &'a Entry) -> Result<Cow<'a, Document<'a>>, Refusal> {
        Ok(match self.fed.filter(|fed| fed.bytes() == entry.xml.0) {
            Some(fed) => Cow::Borrowed(fed),
            None => Cow::Owned(Document::parse_with(&entry.xml.0, &self.settings.limits)?),
        })
    }
}

/// An alert that is being planned.
pub(super) struct Subject<'a, C> {
    pub(super) entry: &'a Entry,
    pub(super) reading: &'a Reading<'a>,
    /// What is going off the air because of it.
    pub(super) replaced: Vec<&'a C>,
}

impl<'a, C> Subject<'a, C> {
    pub(super) const fn alert(&self) -> &'a Alert<'a> {
        self.reading.alert()
    }
}

/// Something that a carrier sends for a group.
pub(super) struct Load<C> {
    pub(super) cargo: C,
    /// When it runs out by its own fields, if that may be before the group does.
    pub(super) lapses: Option<Timestamp>,
}

impl<C> From<C> for Load<C> {
    fn from(cargo: C) -> Self {
        Self { cargo, lapses: None }
    }
}

pub(super) type Loads<C> = Result<WithFindings<Vec<Load<C>>>, Refusal>;

/// What is to be on the air.
#[derive(Default)]
pub(super) struct Composition {
    /// To send once, before the rest.
    pub(super) once: Vec<Arc<Broadcast>>,
    /// In the order in which to start them.
    pub(super) broadcasts: Vec<Arc<Broadcast>>,
    pub(super) findings: Vec<Finding>,
    /// For what found no room.
    pub(super) refusal: Option<Refusal>,
}

impl FromIterator<Arc<Broadcast>> for Composition {
    fn from_iter<I: IntoIterator<Item = Arc<Broadcast>>>(broadcasts: I) -> Self {
        Self { broadcasts: broadcasts.into_iter().collect(), ..Self::default() }
    }
}

pub(super) trait Carrier {
    /// What it keeps of each thing that it sends.
    type Cargo: Clone + std::fmt::Debug;

    /// The code of the finding for a group that it leaves out.
    const OMITTED: &'static str;

    /// Whether it leaves the choice among an alert's groups to the receiver.
    const SENDS_WHOLE_ALERT: bool = false;

    /// How many of an alert's groups it looks at, the gravest first.
    const MOST_GROUPS: usize = usize::MAX;

    /// Whether it can replace a message, and so renew one halfway to its end, with no gap.
    const RENEWS_EARLY: bool = false;

    fn room(_context: &Context<'_>) -> Room {
        Room::ForAll
    }

    /// A digest of all that it can say of a group. While that stays the same, so does the air.
    fn source(_output: Output, _alert: &Alert<'_>, group: &Group<'_>) -> Fingerprint {
        group.fingerprint()
    }

    fn carry(
        &mut self,
        subject: &mut Subject<'_, Self::Cargo>,
        group: &Group<'_>,
        context: &mut Context<'_>,
    ) -> Loads<Self::Cargo>;

    /// What a cancellation sends, besides taking its alert off the air.
    fn carry_cancel(
        &mut self,
        _subject: &mut Subject<'_, Self::Cargo>,
        _context: &mut Context<'_>,
    ) -> Loads<Self::Cargo> {
        Ok(Vec::new().into())
    }

    /// `cargo` comes the most important first, and among equals the oldest.
    fn compose(
        &mut self,
        cargo: &[&Self::Cargo],
        context: &mut Context<'_>,
    ) -> Result<Composition, Refusal>;

    /// The broadcast that a cargo is, where each is one of its own.
    fn broadcast(_cargo: &Self::Cargo) -> Option<&Broadcast> {
        None
    }

    /// Whether receivers go on showing `gone`, given the `rest` that is on the air.
    fn lingers(_gone: &Self::Cargo, _rest: &[&Self::Cargo]) -> bool {
        true
    }

    /// How long after `now` a broadcast is sent again, if it is.
    fn interval(&self, settings: &Settings, now: Timestamp) -> Option<SignedDuration>;

    /// When the air must be composed again, if no alert changes before then.
    fn next_deadline(&self) -> Option<Timestamp> {
        None
    }

    /// The broadcast as it is to be sent at this turn.
    fn stamp(&mut self, broadcast: &Arc<Broadcast>, _settings: &Settings) -> Arc<Broadcast> {
        broadcast.clone()
    }
}
