//! Cuts a header into fields. It goes by position, since EAS+ puts delimiters inside fields.

use crate::Error;

pub(crate) const MARKER: &[u8; 4] = b"ZCZC";
/// Starts a file in EAS+, and is meant to be ignored by all other decoders.
pub(crate) const FILE_MARKER: &[u8; 4] = b"CZCZ";
pub(crate) const MAX_LOCATIONS: usize = 31;
pub(crate) const SENDER_LEN: usize = 8;
/// A code and its delimiter.
pub(crate) const LOCATION_LEN: usize = 7;
/// Holds the longest header that is read.
pub(crate) const CAPACITY: usize = 512;

/// Offsets from the dash after the marker.
pub(crate) mod field {
    pub(crate) const ORIGINATOR: usize = 1;
    pub(crate) const EVENT: usize = 5;
    pub(crate) const LOCATIONS: usize = 9;
}

/// Overlong fields are read up to these sizes.
const MOST_LOCATIONS: usize = 64;
const LONGEST_TEXT: usize = 16;

/// Where the fields that move are, counted from the dash after the marker.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Frame {
    pub(crate) lifetime: usize,
    pub(crate) sender: usize,
    pub(crate) sender_end: usize,
    pub(crate) is_closed: bool,
}

impl Frame {
    /// `body` starts at the dash after the marker, `offset` bytes into the input.
    #[inline]
    pub(crate) fn read(body: &[u8], offset: usize) -> Result<Self, Error> {
        let expect = |at: usize, field, problem| match body.get(at) {
            Some(b'-') => Ok(()),
            _ => Err(Error::invalid(field, problem).at(offset + at.min(body.len()))),
        };
        expect(0, "ZCZC", "no dash follows")?;
        expect(field::EVENT - 1, "ORG", "not three characters and a dash")?;
        expect(field::LOCATIONS - 1, "EEE", "not three characters and a dash")?;

        let mut end = field::LOCATIONS + LOCATION_LEN - 1;
        while body.get(end) != Some(&b'+') {
            expect(end, "PSSCCC", "not six characters and a dash or plus")?;
            end += LOCATION_LEN;
            if end > field::LOCATIONS + MOST_LOCATIONS * LOCATION_LEN {
                return Err(Error::invalid("PSSCCC", "more than 64 codes").at(offset + end));
            }
        }
        let (lifetime, time) = (end + 1, end + 6);
        expect(time - 1, "TTTT", "not four characters and a dash")?;

        let time_len = if body.get(time + 7) == Some(&b'-') { 7 } else { text_len(&body[time..]) };
        expect(time + time_len, "JJJHHMM", "no dash follows")?;
        let sender = time + time_len + 1;
        let len = text_len(&body[sender..]);
        let is_closed = body.get(sender + len) == Some(&b'-');
        let sender_end = sender + if is_closed { len } else { len.min(SENDER_LEN) };
        Ok(Self { lifetime, sender, sender_end, is_closed })
    }

    #[inline]
    pub(crate) const fn time(self) -> usize {
        self.lifetime + 5
    }

    #[inline]
    pub(crate) const fn len(self) -> usize {
        self.sender_end + self.is_closed as usize
    }
}

#[inline]
fn text_len(bytes: &[u8]) -> usize {
    let is_text = |byte: &&u8| matches!(byte, b' '..=b'~') && **byte != b'-';
    bytes.iter().take(LONGEST_TEXT).take_while(is_text).count()
}
