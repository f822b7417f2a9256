//! The ensemble loop. Provisional: its layout is recalled from A/153 Part 3.

use core::fmt;
use core::iter::FusedIterator;

use alertwire_base::internal::DebugList;
use alertwire_base::{Error, SliceReader};

const SERVICE_LEN: usize = 3;

/// A view of one entry of the ensemble loop. Provisional: the layout is recalled.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Ensemble<'a> {
    fixed: &'a [u8; 3],
    services: &'a [u8],
    service_len: usize,
}

impl<'a> Ensemble<'a> {
    /// Its id.
    pub const fn ensemble_id(&self) -> u8 {
        self.fixed[0]
    }

    /// `ensemble_protocol_version`, 0 to 31.
    pub const fn protocol_version(&self) -> u8 {
        self.fixed[1] & 0x1F
    }

    /// Whether it carries the Service Labeling Table.
    pub const fn carries_slt(&self) -> bool {
        self.fixed[2] & 0x80 != 0
    }

    /// Whether it carries the Guide Access Table.
    pub const fn carries_gat(&self) -> bool {
        self.fixed[2] & 0x40 != 0
    }

    /// The raw `EAT_ensemble_indicator` bit. **Which value means "the alert table is here" is not
    /// known.** Use it only to order the search, and let the table's arrival decide.
    pub const fn eat_indicator_bit(&self) -> bool {
        self.fixed[2] & 0x20 != 0
    }

    /// `MH_service_signaling_channel_version`, 0 to 31.
    pub const fn signaling_version(&self) -> u8 {
        self.fixed[2] & 0x1F
    }

    /// Its services.
    pub fn services(&self) -> impl Iterator<Item = Service> + Clone + use<'a> {
        self.services.chunks(self.service_len).filter_map(<[u8]>::first_chunk).map(
            |&[high, low, flags]| Service {
                service_id: u16::from_be_bytes([high, low]),
                multi_ensemble: flags >> 3 & 0x03,
                is_active: flags & 0x04 != 0,
                is_hidden: flags & 0x02 != 0,
                is_protected: flags & 0x01 != 0,
            },
        )
    }
}

impl fmt::Debug for Ensemble<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Ensemble")
            .field("ensemble_id", &self.ensemble_id())
            .field("protocol_version", &self.protocol_version())
            .field("carries_slt", &self.carries_slt())
            .field("carries_gat", &self.carries_gat())
            .field("eat_indicator_bit", &self.eat_indicator_bit())
            .field("signaling_version", &self.signaling_version())
            .field("services", &DebugList(self.services()))
            .finish()
    }
}

/// A service of an ensemble. Provisional: the layout is recalled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Service {
    /// `MH_service_id`.
    pub service_id: u16,
    /// `multi_ensemble_service`, 0 to 3.
    pub multi_ensemble: u8,
    /// Whether it is on the air.
    pub is_active: bool,
    /// Whether it is kept from the viewer's list.
    pub is_hidden: bool,
    /// `SP_indicator`: whether it is encrypted.
    pub is_protected: bool,
}

impl Service {
    /// An active, visible, unprotected service in one ensemble.
    pub const fn new(service_id: u16) -> Self {
        Self {
            service_id,
            multi_ensemble: 0,
            is_active: true,
            is_hidden: false,
            is_protected: false,
        }
    }
}

/// The ensembles of a [`Chunk`](crate::Chunk). It ends after its first error.
#[derive(Clone, Debug)]
pub struct Ensembles<'a> {
    reader: SliceReader<'a>,
    left: u8,
    /// The bytes that later minor versions add to each ensemble's header, and to each service.
    extension_lens: (usize, usize),
}

impl<'a> Ensembles<'a> {
    pub(crate) const fn new(
        reader: SliceReader<'a>,
        count: u8,
        extension_lens: (usize, usize),
    ) -> Self {
        Self { reader, left: count, extension_lens }
    }

    pub(crate) fn rest(&self) -> &'a [u8] {
        self.reader.rest()
    }

    fn read(&mut self) -> Result<Ensemble<'a>, Error> {
        let fixed = self.reader.array("ensemble_id")?;
        self.reader.bytes("ensemble_loop_header_extension_length", self.extension_lens.0)?;
        let (offset, service_len) = (self.reader.offset(), SERVICE_LEN + self.extension_lens.1);
        let &[count] = self.reader.array("num_MH_services")?;
        let services = self.reader.bytes("num_MH_services", usize::from(count) * service_len);
        Ok(Ensemble { fixed, services: services.map_err(|error| error.at(offset))?, service_len })
    }
}

impl<'a> Iterator for Ensembles<'a> {
    type Item = Result<Ensemble<'a>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        self.left = self.left.checked_sub(1)?;
        Some(self.read().inspect_err(|_| self.left = 0))
    }
}

impl FusedIterator for Ensembles<'_> {}
