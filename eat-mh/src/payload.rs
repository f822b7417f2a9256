#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use alertwire_base::deflate::Inflater;
use alertwire_base::{Error, ErrorKind};

use crate::Encoding;

const FIELD: &str = "EAS_message_bytes";

/// An alert's bytes as they were sent, inline or in a datagram.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Payload<'a> {
    bytes: &'a [u8],
    encoding: Encoding,
}

impl<'a> Payload<'a> {
    /// Bytes in an encoding. Unless that is plain or DEFLATE, decoding goes by the bytes.
    pub const fn new(bytes: &'a [u8], encoding: Encoding) -> Self {
        Self { bytes, encoding }
    }

    /// The bytes as they were sent.
    pub const fn bytes(&self) -> &'a [u8] {
        self.bytes
    }

    /// How they are encoded.
    pub const fn encoding(&self) -> Encoding {
        self.encoding
    }

    /// The CAP bytes. They are inflated into `out`, whose size is the cap, or borrowed if plain.
    pub fn decode<'o>(&self, inflater: &mut Inflater, out: &'o mut [u8]) -> Result<&'o [u8], Error>
    where
        'a: 'o,
    {
        let inflated =
            self.inflate(|input| Ok(inflater.inflate(FIELD, input, out)?.bytes.len()))?;
        Ok(inflated.and_then(|len| out.get(..len)).unwrap_or(self.bytes))
    }

    /// Like [`decode`](Self::decode), growing `out` as needed up to `limit` bytes.
    #[cfg(feature = "alloc")]
    pub fn decode_growing<'o>(
        &self,
        inflater: &mut Inflater,
        out: &'o mut Vec<u8>,
        limit: usize,
    ) -> Result<&'o [u8], Error>
    where
        'a: 'o,
    {
        let inflated = self
            .inflate(|input| Ok(inflater.inflate_growing(FIELD, input, out, limit)?.bytes.len()))?;
        Ok(inflated.and_then(|len| out.get(..len)).unwrap_or(self.bytes))
    }

    /// The length that `inflate` gave, or `None` if the bytes are plain.
    fn inflate(
        &self,
        mut inflate: impl FnMut(&[u8]) -> Result<usize, Error>,
    ) -> Result<Option<usize>, Error> {
        if self.encoding == Encoding::PLAIN {
            return Ok(None);
        }
        // A DEFLATE stream can start with `<`, so inflating is tried first.
        match (inflate(self.bytes), self.bytes) {
            (Ok(len), _) => Ok(Some(len)),
            (Err(error), _) if matches!(error.kind(), ErrorKind::Limit { .. }) => Err(error),
            // Many libraries' "deflate" adds a zlib header, which the standard does not have.
            (Err(_), [0x78, 0x01 | 0x5E | 0x9C | 0xDA, stream @ ..]) => inflate(stream).map(Some),
            (Err(_), bytes) if looks_like_xml(bytes) => Ok(None),
            (Err(error), _) => Err(error),
        }
    }
}

fn looks_like_xml(bytes: &[u8]) -> bool {
    let text = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes).trim_ascii();
    matches!(text, [b'<', .., b'>'] | [0xFF, 0xFE, b'<', 0, ..] | [0xFE, 0xFF, 0, b'<', ..])
}
