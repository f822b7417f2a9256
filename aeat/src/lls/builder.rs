use alertwire_base::{Encode, Error, Writer};

use super::{Datagram, MAX_LEN, Table, TableId};

/// The part of a `SignedMultiTable` that is signed. Encode it, and give the bytes to a signer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SignedRange<'a>(pub &'a [Table<'a>]);

impl Encode for SignedRange<'_> {
    fn write(&self, writer: &mut Writer<'_>) -> Result<(), Error> {
        writer.count("LLS_payload_count", 8, self.0.len())?;
        for table in self.0 {
            writer.bytes(&[plain_id(table, "LLS_payload_id")?, table.version]);
            writer.count("LLS_payload_length", 16, table.body.len())?;
            writer.bytes(table.body);
        }
        Ok(())
    }
}

/// The fields of a datagram to [`Encode`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct DatagramBuilder<'a> {
    content: Content<'a>,
    group_count_minus1: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Content<'a> {
    Bare(Table<'a>),
    Signed { version: u8, range: SignedRange<'a>, cms: &'a [u8] },
}

impl<'a> Datagram<'a> {
    /// Starts one table without a signature. From 2019 on, that is only a copy of a signed one.
    pub const fn builder(table: Table<'a>) -> DatagramBuilder<'a> {
        DatagramBuilder { content: Content::Bare(table), group_count_minus1: 0 }
    }

    /// Starts a `SignedMultiTable` of one group's tables, with the signature that was made over
    /// `range`.
    pub const fn signed_builder(
        version: u8,
        range: SignedRange<'a>,
        cms: &'a [u8],
    ) -> DatagramBuilder<'a> {
        DatagramBuilder { content: Content::Signed { version, range, cms }, group_count_minus1: 0 }
    }
}

impl DatagramBuilder<'_> {
    /// The number of groups in the stream, less one. 0 by default.
    pub const fn group_count_minus1(self, group_count_minus1: u8) -> Self {
        Self { group_count_minus1, ..self }
    }
}

impl Encode for DatagramBuilder<'_> {
    fn write(&self, writer: &mut Writer<'_>) -> Result<(), Error> {
        let (start, groups) = (writer.byte_len(), self.group_count_minus1);
        match self.content {
            Content::Bare(table) => {
                writer.bytes(&[
                    plain_id(&table, "LLS_table_id")?,
                    table.group_id,
                    groups,
                    table.version,
                ]);
                writer.bytes(table.body);
            }
            Content::Signed { version, range, cms } => {
                let group_id = range.0.first().map_or(0, |table| table.group_id);
                if range.0.iter().any(|table| table.group_id != group_id) {
                    return Err(Error::invalid("LLS_group_id", "the tables are of several groups"));
                }
                writer.bytes(&[TableId::SIGNED_MULTI_TABLE.0, group_id, groups, version]);
                range.write(writer)?;
                writer.count("signature_length", 16, cms.len())?;
                writer.bytes(cms);
            }
        }
        match writer.byte_len() - start {
            ..=MAX_LEN => Ok(()),
            len => Err(Error::too_large("LLS_table length", len, MAX_LEN)),
        }
    }
}

fn plain_id(table: &Table<'_>, field: &'static str) -> Result<u8, Error> {
    match table.id.0 {
        id @ (0x00 | 0xFE) => Err(Error::unexpected(field, "neither 0x00 nor 0xFE", id.into())),
        id => Ok(id),
    }
}
