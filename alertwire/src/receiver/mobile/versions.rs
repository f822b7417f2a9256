//! Whether a receiver has missed a version of a table.

/// How far behind the newest a version may be, and count as overtaken and not as far ahead.
const MOST_LATE: u8 = 2;

/// The versions of one ensemble's table.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Versions {
    newest_heard: Option<u8>,
    /// Or else the first that was heard.
    last_read_whole: Option<u8>,
    /// A table that came late may have brought back an alert that has gone.
    has_heard_late: bool,
}

impl Versions {
    pub(super) fn hear(&mut self, version: u8) {
        self.last_read_whole.get_or_insert(version);
        if self.is_overtaken(version) {
            self.has_heard_late = true;
        } else {
            self.newest_heard = Some(version);
        }
    }

    /// Notes that each alert of a table has been read, and returns whether a version was missed or
    /// came out of turn.
    pub(super) fn read_whole(&mut self, version: u8) -> bool {
        if self.is_overtaken(version) {
            return false;
        }
        let follows_gap =
            self.last_read_whole.replace(version).is_some_and(|last| steps(last, version) > 1);
        std::mem::take(&mut self.has_heard_late) || follows_gap
    }

    fn is_overtaken(self, version: u8) -> bool {
        self.newest_heard.is_some_and(|newest| (1..=MOST_LATE).contains(&steps(version, newest)))
    }
}

const fn steps(from: u8, to: u8) -> u8 {
    to.wrapping_sub(from) % 32
}
