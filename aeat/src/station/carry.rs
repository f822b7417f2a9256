//! For a caller that follows the threads itself, and says what is to be on the air.

use std::collections::HashSet;

use alertwire_base::Timestamp;
use alertwire_xml::Error;

use super::{MOST_IDS, OnAir, Station};
use crate::Aea;

/// A message that receivers may still hold.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Sent {
    id: String,
    cancel: Aea<'static>,
    expires: Timestamp,
}

impl Station {
    /// Makes `messages` the live set. They must be sound, and come the most important first.
    ///
    /// Each earlier message that is gone, and that none of these names, gets a cancel for as long as
    /// it would have lasted. So a receiver that missed an update still drops it. The messages that
    /// do not fit are left out, and their number is returned.
    #[doc(hidden)]
    pub fn carry(&mut self, messages: &[&Aea<'static>], now: Timestamp) -> Result<usize, Error> {
        self.advance(now);
        let over = self.sent.extract_if(.., |sent| sent.expires <= now).map(|sent| sent.id);
        let unlisted: Vec<_> = over.filter(|id| !self.expired.contains(id)).collect();
        self.expired.splice(..0, unlisted);
        self.expired.truncate(MOST_IDS);
        let table_of = |count: usize| self.with_cancels(messages, count);
        let fits = |count| Self::fits(table_of(count).iter().map(|on_air| &on_air.aea));
        let count = match fits(messages.len())? {
            true => messages.len(),
            false => {
                Vec::from_iter(1..messages.len()).partition_point(|&count| fits(count) == Ok(true))
            }
        };
        let live = table_of(count);

        let is_new = |aea: &Aea<'_>| self.sent.iter().all(|sent| sent.id != aea.id);
        let new: Vec<_> = messages[..count].iter().filter(|aea| is_new(aea)).collect();
        self.has_new_wake_up |= new.iter().any(|aea| aea.wakeup);
        self.sent.extend(new.into_iter().filter_map(|aea| {
            Some(Sent {
                id: aea.id.to_string(),
                cancel: aea.cancellation(),
                expires: aea.expires()?,
            })
        }));
        self.is_changed |= !self.messages().eq(live.iter().map(|on_air| &on_air.aea));
        self.live = live;
        Ok(messages.len() - count)
    }

    /// Whether a message with this id is on the air, has lately been, or is named by one that is.
    #[doc(hidden)]
    pub fn knows(&self, id: &str) -> bool {
        self.messages().any(|aea| aea.id == id || aea.ref_id.as_deref() == Some(id))
            || self.sent.iter().any(|sent| sent.id == id)
            || self.expired.iter().any(|expired| expired == id)
    }

    /// The first `count` messages, and the cancels that go with them.
    fn with_cancels(&self, messages: &[&Aea<'static>], count: usize) -> Vec<OnAir> {
        let named = messages[..count].iter().filter_map(|aea| aea.ref_id.as_deref());
        let accounted: HashSet<_> = messages.iter().map(|aea| &*aea.id).chain(named).collect();
        let gone = self.sent.iter().rev().filter(|sent| !accounted.contains(&*sent.id));
        let cancels = gone.take(MOST_IDS).map(|sent| (sent.cancel.clone(), sent.expires));
        let given = messages[..count]
            .iter()
            .map(|&aea| (aea.clone(), aea.expires().unwrap_or(Timestamp::MAX)));
        let on_air =
            |(aea, until)| OnAir { aea, since: Timestamp::MIN, until, ancestors: Vec::new() };
        given.chain(cancels).map(on_air).collect()
    }
}
