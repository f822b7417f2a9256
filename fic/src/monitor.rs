use alertwire_base::{Progress, SignedDuration};

use crate::{Assembler, Chunk, Segment};

/// A call to wake up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct WakeUp {
    /// The broadcast that calls.
    pub transport_stream_id: u16,
    /// The version of the call, if the chunk has one.
    pub version: Option<u8>,
}

impl WakeUp {
    /// A call, as when one that was dismissed is read back from storage.
    pub const fn new(transport_stream_id: u16, version: Option<u8>) -> Self {
        Self { transport_stream_id, version }
    }
}

/// What a receiver in standby is to do next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
#[non_exhaustive]
pub enum Action {
    /// Nothing, until the next look at `fic_version`.
    Sleep,
    /// Receive FIC segments, and [`push`](Monitor::push) each.
    Gather,
    /// Wake, and look for the alert table in the ensembles of [`Monitor::chunk`].
    Wake(WakeUp),
}

/// The standby process of §5.2 and §5.3: from `fic_version` to a wake-up.
///
/// Only a whole, sound chunk wakes the receiver, so zeroed, null and damaged segments never do.
#[derive(Clone, Debug, Default)]
pub struct Monitor {
    assembler: Assembler,
    fic_version: Option<u8>,
    /// Whether the last whole chunk was for the current frame; `None` while gathering.
    settled_on: Option<bool>,
    /// The calls of the next frame's chunk and of the current one's, which have been given.
    announced: [Option<WakeUp>; 2],
    last_call: Option<WakeUp>,
    dismissed: Option<WakeUp>,
}

impl Monitor {
    /// The longest that a receiver should go without a look at `fic_version` (§5.1).
    pub const POLL_INTERVAL: SignedDuration = SignedDuration::from_secs(30);

    /// A monitor that has seen nothing.
    pub const fn new() -> Self {
        Self {
            assembler: Assembler::new(),
            fic_version: None,
            settled_on: None,
            announced: [None; 2],
            last_call: None,
            dismissed: None,
        }
    }

    /// Takes in `fic_version` from the demodulator's Transmission Parameter Channel.
    pub fn fic_version(&mut self, fic_version: u8) -> Action {
        if self.fic_version.replace(fic_version) != Some(fic_version) {
            self.new_signal();
            self.fic_version = Some(fic_version);
        }
        self.idle()
    }

    /// Takes in the bytes of one segment. Each call to wake up is given once.
    pub fn push(&mut self, segment: &[u8]) -> Action {
        let progress = Segment::parse(segment).and_then(|segment| self.assembler.push(&segment));
        let Ok(Progress::Complete(whole)) = progress else { return self.idle() };
        let (chunk, wake_up) = (whole.chunk, whole.wake_up);
        let call = WakeUp {
            transport_stream_id: chunk.transport_stream_id(),
            version: chunk.wake_up_version(),
        };
        self.settled_on = Some(chunk.is_current());
        // Versions wrap, so one that the station has moved on from may one day mean a new event.
        let has_moved_on = |old: &mut WakeUp| {
            old.version.map_or(!wake_up, |_| call.version.is_some() && *old != call)
        };
        let is_announced = self.announced.contains(&Some(call));
        self.announced[usize::from(chunk.is_current())] = wake_up.then_some(call);
        if chunk.is_current() && self.announced[0] != self.dismissed {
            self.dismissed.take_if(has_moved_on);
        }
        if !wake_up {
            return self.idle();
        } else if is_announced || self.dismissed == Some(call) {
            return Action::Sleep;
        }
        self.last_call = Some(call);
        Action::Wake(call)
    }

    /// The chunk that the last decision was made on.
    pub fn chunk(&self) -> Option<Chunk<'_>> {
        Some(self.assembler.chunk(self.settled_on?)?.chunk)
    }

    /// Records that the user has dismissed the present call, so that it does not wake the receiver
    /// again. A call with no version cannot be told from a new one, so it wakes the receiver again
    /// when `fic_version` next changes.
    pub fn dismiss(&mut self) {
        self.dismissed = self.last_call.take().or(self.dismissed);
    }

    /// The dismissed call, to keep across a restart.
    pub const fn dismissed(&self) -> Option<WakeUp> {
        self.dismissed
    }

    /// Restores what [`dismissed`](Self::dismissed) gave.
    pub const fn set_dismissed(&mut self, dismissed: Option<WakeUp>) {
        self.dismissed = dismissed;
    }

    /// Starts over after a gap or a change of channel, when `fic_version` may have come round to
    /// the same value. A dismissed version is kept.
    pub fn new_signal(&mut self) {
        self.assembler.reset();
        (self.fic_version, self.settled_on) = (None, None);
        for call in self.announced.iter_mut().chain([&mut self.dismissed]) {
            call.take_if(|call| call.version.is_none());
        }
    }

    /// It sleeps only once it has a whole chunk and no other has begun.
    fn idle(&self) -> Action {
        if self.settled_on.is_none() || self.assembler.is_partial() {
            Action::Gather
        } else {
            Action::Sleep
        }
    }
}
