use alertwire_base::{Error, Progress};

use crate::{Chunk, Segment, SegmentHeader, SegmentType};

/// A whole chunk, and what its segments said.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Assembled<'a> {
    /// The chunk.
    pub chunk: Chunk<'a>,
    /// Whether a receiver should wake: every segment signals it, and the chunk lists an ensemble.
    pub wake_up: bool,
}

/// Gathers segments into chunks, in any order, in about 1.1 KiB. The chunks for the current and
/// the next frame may be interleaved.
#[derive(Clone, Debug)]
pub struct Assembler {
    /// The next frame's chunk, then the current one's.
    slots: [Slot; 2],
}

#[derive(Clone, Debug)]
struct Slot {
    payloads: [[u8; Segment::PAYLOAD_LEN]; 16],
    /// A bit for each segment gathered in this round.
    gathered: u16,
    last_segment_num: u8,
    wake_up: bool,
    /// The payloads are a whole chunk that has been handed out.
    is_whole: bool,
}

impl Assembler {
    /// An empty assembler.
    pub const fn new() -> Self {
        const EMPTY: Slot = Slot {
            payloads: [[0; Segment::PAYLOAD_LEN]; 16],
            gathered: 0,
            last_segment_num: 0,
            wake_up: false,
            is_whole: false,
        };
        Self { slots: [EMPTY; 2] }
    }

    /// Takes in a segment. Filler counts as a repeat, and a damaged segment is refused.
    pub fn push(&mut self, segment: &Segment<'_>) -> Result<Progress<Assembled<'_>>, Error> {
        let header = &segment.header;
        if header.segment_type != SegmentType::CHUNK {
            return Ok(Progress::Repeat);
        }
        check(segment)?;
        let slot = &mut self.slots[usize::from(header.is_current)];
        slot.store(segment);
        let is_gathered = slot.gathered == u16::MAX >> (15 - slot.last_segment_num);
        if is_gathered {
            slot.gathered = 0;
        }
        if slot.is_whole {
            return Ok(Progress::Repeat);
        }
        slot.is_whole = is_gathered;
        Ok(slot.assembled().map_or(Progress::Partial, Progress::Complete))
    }

    /// The last whole chunk for the current frame, or for the next, unless another has begun.
    pub fn chunk(&self, is_current: bool) -> Option<Assembled<'_>> {
        self.slots[usize::from(is_current)].assembled()
    }

    /// Whether a chunk has begun and still lacks segments.
    pub fn is_partial(&self) -> bool {
        self.slots.iter().any(|slot| !slot.is_whole && slot.gathered != 0)
    }

    /// Forgets everything. A chunk has no CRC, so call it whenever `fic_version` changes.
    pub fn reset(&mut self) {
        self.slots.iter_mut().for_each(|slot| (slot.gathered, slot.is_whole) = (0, false));
    }
}

impl Default for Assembler {
    fn default() -> Self {
        Self::new()
    }
}

impl Slot {
    fn store(&mut self, Segment { header, payload }: &Segment<'_>) {
        let (bit, held) =
            (1 << header.segment_num, &mut self.payloads[usize::from(header.segment_num % 16)]);
        if (header.last_segment_num, header.wake_up) != (self.last_segment_num, self.wake_up) {
            (self.gathered, self.is_whole) = (0, false);
        } else if held != *payload && (self.is_whole || self.gathered & bit != 0) {
            // Another chunk has begun. It may share the segments that led up to this one.
            let led_up = self.is_whole && self.gathered == bit - 1;
            (self.gathered, self.is_whole) = (if led_up { self.gathered } else { 0 }, false);
        }
        (self.last_segment_num, self.wake_up, *held) =
            (header.last_segment_num, header.wake_up, **payload);
        self.gathered |= bit;
    }

    fn assembled(&self) -> Option<Assembled<'_>> {
        let payloads =
            self.payloads.get(..=usize::from(self.last_segment_num)).filter(|_| self.is_whole)?;
        let chunk = Chunk::parse(payloads.as_flattened()).ok()?;
        Some(Assembled { chunk, wake_up: self.wake_up && chunk.is_plausible() })
    }
}

/// Refuses a segment that is marked as damaged, or shows that it is.
fn check(Segment { header, payload }: &Segment<'_>) -> Result<(), Error> {
    header.check_numbers()?;
    if header.has_error {
        return Err(Error::invalid("error_indicator", "the segment is marked as damaged").at(0));
    } else if header.major_version != 0 {
        return Err(Error::unexpected(
            "FIC_chunk_major_protocol_version",
            "0",
            header.major_version.into(),
        )
        .at(0));
    } else if header.last_segment_num > 15 {
        return Err(
            Error::too_large("FIC_last_segment_num", header.last_segment_num.into(), 15).at(1)
        );
    } else if header.segment_num > 0 {
        return Ok(());
    } else if payload.iter().all(|&byte| byte == 0) {
        return Err(Error::invalid("FIC_chunk_header", "is all zeros, so nothing was received")
            .at(SegmentHeader::LEN));
    }
    let chunk = Chunk::parse(*payload).map_err(|error| error.at(SegmentHeader::LEN))?;
    if chunk.is_current() != header.is_current {
        return Err(Error::invalid(
            "current_next_indicator",
            "differs between the segment and its chunk",
        )
        .at(0));
    }
    Ok(())
}
