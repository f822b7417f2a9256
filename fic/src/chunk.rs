use core::fmt;

use alertwire_base::internal::DebugList;
use alertwire_base::{Error, Finding, LendBytes, Level, Place, SliceReader};

use crate::ensemble::LoopExtensions;
use crate::{Ensembles, Segment};

/// `Extended_FIC_chunk_header_type` and `Extension_value`, which minor version 2 adds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Extension {
    /// What the value is.
    pub header_type: u8,
    /// The value.
    pub value: u8,
}

impl Extension {
    /// The one defined type, whose value is the wake-up version.
    pub const WAKE_UP: u8 = 0x42;
}

const MAJOR_VERSION: &str = "FIC_chunk_major_protocol_version";
const EXTENSION_LENGTH: &str = "FIC_chunk_header_extension_length";

/// The length of the header extension that minor versions 0, 1 and 2 have (table 5.5).
pub(crate) const EXTENSION_LENS: [usize; 3] = [0, 1, 3];

/// A view of a FIC-Chunk (table 5.3) of major version 0 and any minor version.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Chunk<'a> {
    header: Header<'a>,
    bytes: &'a [u8],
}

/// `FIC_chunk_header()`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Header<'a> {
    minor_version: u8,
    pub(crate) loop_extensions: LoopExtensions,
    is_current: bool,
    transport_stream_id: u16,
    extension_len: usize,
    sfcmm_ensemble_count: Option<u8>,
    extension: Option<Extension>,
    later_extension: &'a [u8],
    pub(crate) ensemble_count: u8,
}

impl<'a> Header<'a> {
    /// Its size without an extension.
    const BASE_LEN: usize = 5;

    #[inline(always)]
    pub(crate) fn read(reader: &mut impl LendBytes<'a>) -> Result<Self, Error> {
        reader.require("FIC_chunk_header", 32)?;
        let major_version = reader.bits(MAJOR_VERSION, 2)?;
        if major_version != 0 {
            return Err(Error::unexpected(MAJOR_VERSION, "0", major_version.into()).at(0));
        }
        let minor_version = reader.bits("FIC_chunk_minor_protocol_version", 3)? as u8;
        let extension_len = reader.bits(EXTENSION_LENGTH, 3)? as usize;
        let loop_extensions = LoopExtensions {
            ensemble: reader.bits("ensemble_loop_header_extension_length", 3)? as u8,
            service: reader.bits("MH_service_loop_extension_length", 3)? as u8,
        };
        reader.skip("reserved", 1)?;
        let is_current = reader.flag("current_next_indicator")?;
        let transport_stream_id = reader.u16("transport_stream_id")?;

        // A field of the extension counts only if both the version and the length cover it.
        let mut fields = reader.split(EXTENSION_LENGTH, extension_len)?;
        let (mut sfcmm_ensemble_count, mut extension) = (None, None);
        if minor_version >= 1 && extension_len >= EXTENSION_LENS[1] {
            sfcmm_ensemble_count = Some(fields.u8("num_SFCMM_ensembles")?);
        }
        if minor_version >= 2 && extension_len >= EXTENSION_LENS[2] {
            extension = Some(Extension {
                header_type: fields.u8("Extended_FIC_chunk_header_type")?,
                value: fields.u8("Extension_value")?,
            });
        }
        Ok(Self {
            minor_version,
            loop_extensions,
            is_current,
            transport_stream_id,
            extension_len,
            sfcmm_ensemble_count,
            extension,
            later_extension: fields.remainder("header_extension_byte")?,
            ensemble_count: reader.u8("num_ensembles")?,
        })
    }
}

impl<'a> Chunk<'a> {
    /// The most bytes that a chunk has: 16 segments.
    pub const MAX_LEN: usize = 16 * Segment::PAYLOAD_LEN;

    /// Reads a chunk's header. Damage in its loop comes out of [`ensembles`](Self::ensembles).
    #[inline(always)]
    pub fn parse(bytes: &'a [u8]) -> Result<Self, Error> {
        Ok(Self { header: Header::read(&mut SliceReader::new(bytes))?, bytes })
    }

    /// The chunk's bytes, stuffing included.
    pub const fn bytes(&self) -> &'a [u8] {
        self.bytes
    }

    /// 0 for the base layout, 1 with SFCMM, 2 with a wake-up version. Later ones add to these.
    pub const fn minor_version(&self) -> u8 {
        self.header.minor_version
    }

    /// `current_next_indicator`: whether it describes this frame and not the next.
    pub const fn is_current(&self) -> bool {
        self.header.is_current
    }

    /// The broadcast that it describes.
    pub const fn transport_stream_id(&self) -> u16 {
        self.header.transport_stream_id
    }

    /// `num_SFCMM_ensembles`, from minor version 1.
    pub fn sfcmm_ensemble_count(&self) -> Option<u8> {
        self.header.sfcmm_ensemble_count
    }

    /// The typed extension, from minor version 2.
    pub fn extension(&self) -> Option<Extension> {
        self.header.extension
    }

    /// The version of the wake-up signal, by which a dismissal is remembered.
    pub fn wake_up_version(&self) -> Option<u8> {
        self.extension().filter(|it| it.header_type == Extension::WAKE_UP).map(|it| it.value)
    }

    /// The header bytes that minor versions after 2 add.
    pub fn later_extension(&self) -> &'a [u8] {
        self.header.later_extension
    }

    /// `num_ensembles`.
    pub const fn ensemble_count(&self) -> u8 {
        self.header.ensemble_count
    }

    /// The ensembles, and then one error if they overrun the chunk. Provisional.
    #[inline]
    pub fn ensembles(&self) -> Ensembles<'a> {
        let reader = SliceReader::at(self.payload(), self.header_len());
        Ensembles::new(reader, self.ensemble_count(), self.header.loop_extensions)
    }

    /// The ids of its ensembles, in the order in which to look for the alert table (§5.2).
    ///
    /// The polarity of `EAT_ensemble_indicator` is not known. Few ensembles carry the table, so
    /// those with the rarer value come first, and on a tie those with 0, as for the wake-up bit.
    pub fn search_order(&self) -> impl Iterator<Item = u8> + use<'a> {
        let ensembles = self.ensembles().flatten();
        let with_bit = move |bit| ensembles.clone().filter(move |it| it.eat_indicator_bit() == bit);
        let rarer = with_bit(true).count() < with_bit(false).count();
        with_bit(rarer).chain(with_bit(!rarer)).map(|ensemble| ensemble.ensemble_id())
    }

    /// What follows the ensembles: stuffing, and any SFCMM entries, whose layout is not known.
    pub fn tail(&self) -> &'a [u8] {
        let mut ensembles = self.ensembles();
        ensembles.by_ref().for_each(drop);
        ensembles.rest()
    }

    /// Reports each way in which the chunk departs from the standard.
    pub fn check(&self, mut report: impl FnMut(Finding)) {
        let (len, minor) = (self.header.extension_len, usize::from(self.minor_version()));
        if EXTENSION_LENS.get(minor).map_or(len < EXTENSION_LENS[2], |&expected| len != expected) {
            let error = Error::unexpected(
                EXTENSION_LENGTH,
                "0, 1 or 3 for minor version 0, 1 or 2",
                len as u64,
            );
            report(Finding::from_error(Level::Error, "fic.extension-length", error.at(0)));
        }
        if self.extension().is_some() && self.wake_up_version().is_none() {
            let at = Place::field("Extended_FIC_chunk_header_type").at_byte(5);
            report(Finding::new(
                Level::Error,
                "fic.extension-type",
                at,
                "the only defined type is 0x42",
            ));
        }
        if let Some(error) = self.ensembles().find_map(Result::err) {
            report(Finding::from_error(Level::Warning, "fic.ensemble-loop", error));
        }
    }

    /// Whether it lists an ensemble to wake up for, and has room for all that it lists. An entry
    /// takes at least its id and its flags, whatever the true layout is.
    pub(crate) fn is_plausible(&self) -> bool {
        let count = usize::from(self.ensemble_count())
            + usize::from(self.sfcmm_ensemble_count().unwrap_or(0));
        count > 0 && 2 * count <= self.payload().len()
    }

    const fn header_len(&self) -> usize {
        Header::BASE_LEN + self.header.extension_len
    }

    fn payload(&self) -> &'a [u8] {
        self.bytes.get(self.header_len()..).unwrap_or_default()
    }
}

impl fmt::Debug for Chunk<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Chunk")
            .field("minor_version", &self.minor_version())
            .field("is_current", &self.is_current())
            .field("transport_stream_id", &self.transport_stream_id())
            .field("sfcmm_ensemble_count", &self.sfcmm_ensemble_count())
            .field("extension", &self.extension())
            .field("ensembles", &DebugList(self.ensembles()))
            .finish()
    }
}
