use heapless::Vec;

use super::{PAYLOAD_LEN, Packet, STUFFING};
use crate::{Error, Section};

/// What a 12-bit `section_length` and the three bytes up to it can come to.
const LONGEST_SECTION: usize = 3 + 0xFFF;

/// Joins the packets of one PID into alert sections, in about 4.3 KiB. Sections of other tables are
/// passed over. A packet lost inside a section needs no watch of its own, since the CRC tells.
#[derive(Clone, Debug)]
pub struct Reassembler {
    pid: u16,
    section: Vec<u8, LONGEST_SECTION>,
    /// That of the last packet.
    payload: Vec<u8, PAYLOAD_LEN>,
    /// How much of `payload` has been taken.
    taken: usize,
    /// Where in `payload` the first new section starts, until that has been reached.
    start: Option<usize>,
    /// The last packet's continuity counter, while that packet may still come a second time.
    counter: Option<u8>,
    passed_over: u32,
}

impl Reassembler {
    /// Listens to one PID, which is usually that of a [`Band`](crate::Band).
    pub const fn new(pid: u16) -> Self {
        Self {
            pid,
            section: Vec::new(),
            payload: Vec::new(),
            taken: 0,
            start: None,
            counter: None,
            passed_over: 0,
        }
    }

    /// Takes any packet of the stream. Call [`next_section`](Self::next_section) until it gives
    /// `None` after each.
    pub fn push(&mut self, packet: &Packet<'_>) {
        let payload = packet.payload();
        if packet.pid != self.pid || payload.is_empty() {
            return;
        } else if packet.transport_error_indicator {
            return self.pass_over();
        }
        // The standard lets a packet be sent twice, but no more.
        let counter = Some(packet.continuity_counter);
        if self.counter.take() == counter && self.payload == payload {
            return;
        }
        self.drop_whole_section();
        self.payload = Vec::from_slice(payload).unwrap_or_default();
        (self.counter, self.taken, self.start) = (counter, 0, None);
        if packet.payload_unit_start_indicator {
            (self.taken, self.start) = (1, Some(payload.len().min(1 + usize::from(payload[0]))));
        }
        if self.section.is_empty() {
            // What ends here started before the recording did, or in a packet that was lost.
            let end = self.start.unwrap_or(payload.len());
            if payload[self.taken..end].iter().any(|&byte| byte != STUFFING) {
                self.pass_over();
            }
            self.taken = end;
        }
    }

    /// The next alert section that the last packet ended, or an error for one that it cut off.
    pub fn next_section(&mut self) -> Option<Result<&[u8], Error>> {
        loop {
            self.drop_whole_section();
            let end = self.start.unwrap_or(self.payload.len());
            let rest = &self.payload[self.taken..end];
            if rest.is_empty() {
                self.start.take()?;
                let was_partial = self.is_partial();
                self.section.clear();
                if was_partial {
                    return Some(Err(Error::invalid("section", "an alert section lacks packets")));
                }
            } else if self.section.is_empty() && (rest[0] == STUFFING || self.start.is_some()) {
                self.taken = end;
            } else {
                let wanted =
                    Section::unit_len(&self.section).map_or(1, |len| len - self.section.len());
                let part = &rest[..wanted.min(rest.len())];
                self.taken += part.len();
                // It has room for the longest section that a length can name.
                let _ = self.section.extend_from_slice(part);
                if self.is_alert() && self.is_whole() {
                    return Some(Ok(&self.section));
                }
            }
        }
    }

    /// Whether an alert section has begun and has yet to end.
    pub fn is_partial(&self) -> bool {
        self.is_alert() && !self.is_whole()
    }

    /// How many packets could not be used, being marked as damaged or lacking their section's start.
    pub const fn passed_over(&self) -> u32 {
        self.passed_over
    }

    const fn pass_over(&mut self) {
        self.passed_over = self.passed_over.saturating_add(1);
    }

    fn is_alert(&self) -> bool {
        self.section.first() == Some(&Section::TABLE_ID)
    }

    fn is_whole(&self) -> bool {
        Section::unit_len(&self.section) == Some(self.section.len())
    }

    fn drop_whole_section(&mut self) {
        if self.is_whole() {
            self.section.clear();
        }
    }
}
