//! The ensemble loop. Provisional: its layout is recalled from A/153 Part 3.

use core::fmt;
use core::iter::FusedIterator;

use alertwire_base::internal::DebugList;
use alertwire_base::{BitRead, Error, LendBytes, SliceReader};

const SERVICE_LEN: usize = 3;

/// The bytes that later minor versions add to each ensemble's header, and to each service.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct LoopExtensions {
    pub(crate) ensemble: u8,
    pub(crate) service: u8,
}

/// A view of one entry of the ensemble loop. Provisional: the layout is recalled.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Ensemble<'a> {
    ensemble_id: u8,
    protocol_version: u8,
    carries_slt: bool,
    carries_gat: bool,
    eat_indicator_bit: bool,
    signaling_version: u8,
    services: &'a [u8],
    service_len: usize,
}

impl<'a> Ensemble<'a> {
    #[inline(always)]
    pub(crate) fn read(
        reader: &mut impl LendBytes<'a>,
        extensions: LoopExtensions,
    ) -> Result<Self, Error> {
        reader.require("ensemble_id", 24)?;
        let ensemble_id = reader.u8("ensemble_id")?;
        reader.skip("reserved", 3)?;
        let protocol_version = reader.bits("ensemble_protocol_version", 5)? as u8;
        let carries_slt = reader.flag("SLT_ensemble_indicator")?;
        let carries_gat = reader.flag("GAT_ensemble_indicator")?;
        let eat_indicator_bit = reader.flag("EAT_ensemble_indicator")?;
        let signaling_version = reader.bits("MH_service_signaling_channel_version", 5)? as u8;
        reader.bytes("ensemble_loop_header_extension_length", extensions.ensemble.into())?;
        let service_len = SERVICE_LEN + usize::from(extensions.service);
        Ok(Self {
            ensemble_id,
            protocol_version,
            carries_slt,
            carries_gat,
            eat_indicator_bit,
            signaling_version,
            services: reader.entries("num_MH_services", 8, service_len)?,
            service_len,
        })
    }

    /// Its id.
    pub const fn ensemble_id(&self) -> u8 {
        self.ensemble_id
    }

    /// `ensemble_protocol_version`, 0 to 31.
    pub const fn protocol_version(&self) -> u8 {
        self.protocol_version
    }

    /// Whether it carries the Service Labeling Table.
    pub const fn carries_slt(&self) -> bool {
        self.carries_slt
    }

    /// Whether it carries the Guide Access Table.
    pub const fn carries_gat(&self) -> bool {
        self.carries_gat
    }

    /// The raw `EAT_ensemble_indicator` bit. **Which value means "the alert table is here" is not
    /// known.** Use it only to order the search, and let the table's arrival decide.
    pub const fn eat_indicator_bit(&self) -> bool {
        self.eat_indicator_bit
    }

    /// `MH_service_signaling_channel_version`, 0 to 31.
    pub const fn signaling_version(&self) -> u8 {
        self.signaling_version
    }

    /// Its services.
    #[inline]
    pub fn services(&self) -> impl Iterator<Item = Service> + Clone + use<'a> {
        let entries = self.services.chunks(self.service_len);
        entries.filter_map(|entry| Service::read(&mut SliceReader::new(entry)).ok())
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
    #[inline(always)]
    pub(crate) fn read(reader: &mut impl BitRead) -> Result<Self, Error> {
        reader.require("MH_service_id", SERVICE_LEN * 8)?;
        let service_id = reader.u16("MH_service_id")?;
        reader.skip("reserved", 3)?;
        Ok(Self {
            service_id,
            multi_ensemble: reader.bits("multi_ensemble_service", 2)? as u8,
            is_active: reader.flag("MH_service_status")?,
            is_hidden: reader.flag("MH_service_status")?,
            is_protected: reader.flag("SP_indicator")?,
        })
    }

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
    extensions: LoopExtensions,
}

impl<'a> Ensembles<'a> {
    pub(crate) const fn new(
        reader: SliceReader<'a>,
        count: u8,
        extensions: LoopExtensions,
    ) -> Self {
        Self { reader, left: count, extensions }
    }

    pub(crate) fn rest(&self) -> &'a [u8] {
        self.reader.rest()
    }
}

impl<'a> Iterator for Ensembles<'a> {
    type Item = Result<Ensemble<'a>, Error>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        self.left = self.left.checked_sub(1)?;
        Some(Ensemble::read(&mut self.reader, self.extensions).inspect_err(|_| self.left = 0))
    }
}

impl FusedIterator for Ensembles<'_> {}
