use core::fmt;
use core::iter::FusedIterator;

use alertwire_base::internal::DebugList;
use alertwire_base::{Encode, Error, LendBytes, SliceReader, Writer};

use crate::{Encoding, Payload};

/// One alert in a datagram (table 4.4).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Record<'a> {
    /// The `EAS_message_id` of its table entry.
    pub id: u32,
    /// The alert. Only the table entry says how it is encoded.
    pub bytes: &'a [u8],
}

impl<'a> Record<'a> {
    /// The most bytes that an alert in a datagram may have.
    pub const MAX_LEN: usize = Datagram::MAX_LEN - Self::HEADER_LEN;

    /// The bytes of a record before its alert.
    pub const HEADER_LEN: usize = 6;

    /// The length of the record that `bytes` start with, if all of it is there.
    pub fn unit_len(bytes: &[u8]) -> Option<usize> {
        Some(Self::HEADER_LEN + Record::read(&mut SliceReader::new(bytes)).ok()?.bytes.len())
    }

    pub(crate) fn read(reader: &mut impl LendBytes<'a>) -> Result<Self, Error> {
        Ok(Self {
            id: reader.u32("EAS_message_id")?,
            bytes: reader.counted("EAS_message_length", 16)?,
        })
    }

    /// The alert, for decoding without its table entry.
    pub const fn payload(&self) -> Payload<'a> {
        Payload::new(self.bytes, Encoding::UNSPECIFIED)
    }
}

impl Encode for Record<'_> {
    fn write(&self, writer: &mut Writer<'_>) -> Result<(), Error> {
        if !(1..=Self::MAX_LEN).contains(&self.bytes.len()) {
            return Err(Error::unexpected(
                "EAS_message_length",
                "1 to 65500",
                self.bytes.len() as u64,
            ));
        }
        writer.u32(self.id);
        writer.count("EAS_message_length", 16, self.bytes.len())?;
        writer.bytes(self.bytes);
        Ok(())
    }
}

/// A view of the UDP payload of an alert datagram: records back to back.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Datagram<'a>(&'a [u8]);

impl<'a> Datagram<'a> {
    /// The most bytes that the records of one datagram may take.
    pub const MAX_LEN: usize = 65_506;

    /// Views a UDP payload. It has no header, so damage shows only in [`records`](Self::records).
    pub const fn new(bytes: &'a [u8]) -> Self {
        Self(bytes)
    }

    /// Starts the payload that holds `records`.
    pub const fn builder(records: &'a [Record<'a>]) -> DatagramBuilder<'a> {
        DatagramBuilder(records)
    }

    /// The records, and then one error if the last is cut.
    pub const fn records(&self) -> Records<'a> {
        Records(SliceReader::new(self.0))
    }
}

impl fmt::Debug for Datagram<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Datagram").field(&DebugList(self.records())).finish()
    }
}

/// The records of a datagram to [`Encode`].
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct DatagramBuilder<'a>(&'a [Record<'a>]);

impl Encode for DatagramBuilder<'_> {
    fn write(&self, writer: &mut Writer<'_>) -> Result<(), Error> {
        let start = writer.byte_len();
        self.0.iter().try_for_each(|record| record.write(writer))?;
        match writer.byte_len() - start {
            ..=Datagram::MAX_LEN => Ok(()),
            len => Err(Error::too_large("emergency_alert_IP_datagram", len, Datagram::MAX_LEN)),
        }
    }
}

/// The records of a [`Datagram`]. It ends after its first error.
#[derive(Clone, Debug)]
pub struct Records<'a>(SliceReader<'a>);

impl<'a> Iterator for Records<'a> {
    type Item = Result<Record<'a>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let Self(reader) = self;
        (!reader.rest().is_empty())
            .then(|| Record::read(reader).inspect_err(|_| *reader = SliceReader::new(&[])))
    }
}

impl FusedIterator for Records<'_> {}
