use alertwire_base::{Encode, Error, Writer};

use crate::chunk::EXTENSION_LENS;
use crate::{Chunk, Ensemble, Extension, Segment, SegmentHeader, SegmentType, Service};

/// The standard's value is not known. This is what ATSC uses for reserved bits.
const STUFFING: u8 = 0xFF;

/// The fields of a chunk to [`Encode`], or to cut into [`Segments`].
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct ChunkBuilder<'a> {
    transport_stream_id: u16,
    is_current: bool,
    sfcmm: Option<(u8, &'a [u8])>,
    extension: Option<Extension>,
    later: Option<(u8, &'a [u8])>,
    ensembles: &'a [EnsembleBuilder<'a>],
}

impl<'a> Chunk<'a> {
    /// Starts a chunk for the current frame. It gets the lowest minor version that has its fields.
    pub const fn builder(transport_stream_id: u16) -> ChunkBuilder<'a> {
        ChunkBuilder {
            transport_stream_id,
            is_current: true,
            sfcmm: None,
            extension: None,
            later: None,
            ensembles: &[],
        }
    }
}

impl<'a> ChunkBuilder<'a> {
    /// Sets whether it describes this frame or the next.
    pub const fn current(self, is_current: bool) -> Self {
        Self { is_current, ..self }
    }

    /// Sets the number of SFCMM ensembles, and their entries as A/153 Part 9 lays them out.
    pub const fn sfcmm(self, count: u8, entries: &'a [u8]) -> Self {
        Self { sfcmm: Some((count, entries)), ..self }
    }

    /// Sets the version of the wake-up signal.
    pub fn wake_up_version(self, version: Option<u8>) -> Self {
        self.extension(version.map(|value| Extension { header_type: Extension::WAKE_UP, value }))
    }

    /// Sets the typed extension.
    pub const fn extension(self, extension: Option<Extension>) -> Self {
        Self { extension, ..self }
    }

    /// Sets a minor version after 2, and the header bytes that it adds after the typed extension.
    pub const fn later_version(self, minor_version: u8, extension: &'a [u8]) -> Self {
        Self { later: Some((minor_version, extension)), ..self }
    }

    /// Sets the ensembles.
    pub const fn ensembles(self, ensembles: &'a [EnsembleBuilder<'a>]) -> Self {
        Self { ensembles, ..self }
    }

    /// The minor version, and the length of the header extension.
    fn layout(&self) -> Result<(u8, usize), Error> {
        const FIELD: &str = "FIC_chunk_minor_protocol_version";
        match (self.later, self.extension, self.sfcmm) {
            (Some((minor @ ..=2, _)), ..) => {
                Err(Error::unexpected(FIELD, "a later version, 3 to 7", minor.into()))
            }
            (Some(_), None, _) => {
                Err(Error::invalid(FIELD, "a later version needs the extension of version 2"))
            }
            (Some((minor, bytes)), ..) => Ok((minor, EXTENSION_LENS[2] + bytes.len())),
            (None, Some(_), _) => Ok((2, EXTENSION_LENS[2])),
            (None, None, Some(_)) => Ok((1, EXTENSION_LENS[1])),
            (None, None, None) => Ok((0, EXTENSION_LENS[0])),
        }
    }
}

impl Encode for ChunkBuilder<'_> {
    fn write(&self, writer: &mut Writer<'_>) -> Result<(), Error> {
        let (start, (minor_version, extension_len)) = (writer.byte_len(), self.layout()?);
        let (sfcmm_count, sfcmm_entries) = self.sfcmm.unwrap_or_default();
        writer.zeros(2); // FIC_chunk_major_protocol_version
        writer.bits("FIC_chunk_minor_protocol_version", 3, minor_version)?;
        writer.count("FIC_chunk_header_extension_length", 3, extension_len)?;
        writer.zeros(6); // The loops have no extensions.
        writer.ones(1);
        writer.flag(self.is_current);
        writer.u16(self.transport_stream_id);
        if minor_version >= 1 {
            writer.u8(sfcmm_count);
        }
        if let Some(Extension { header_type, value }) = self.extension {
            writer.bytes(&[header_type, value]);
        }
        writer.bytes(self.later.unwrap_or_default().1);
        writer.count("num_ensembles", 8, self.ensembles.len())?;
        self.ensembles.iter().try_for_each(|ensemble| ensemble.write(writer))?;
        writer.bytes(sfcmm_entries);
        match writer.byte_len() - start {
            ..=Chunk::MAX_LEN => Ok(()),
            len => Err(Error::too_large("FIC_chunk", len, Chunk::MAX_LEN)),
        }
    }
}

/// The fields of an ensemble entry. Provisional: the layout is recalled.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct EnsembleBuilder<'a> {
    ensemble_id: u8,
    protocol_version: u8,
    carries_slt: bool,
    carries_gat: bool,
    eat_indicator_bit: bool,
    signaling_version: u8,
    services: &'a [Service],
}

impl<'a> Ensemble<'a> {
    /// Starts an entry. The caller gives the raw [`eat_indicator_bit`](Self::eat_indicator_bit),
    /// since its polarity is not known here.
    pub const fn builder(ensemble_id: u8, eat_indicator_bit: bool) -> EnsembleBuilder<'a> {
        EnsembleBuilder {
            ensemble_id,
            protocol_version: 0,
            carries_slt: false,
            carries_gat: false,
            eat_indicator_bit,
            signaling_version: 0,
            services: &[],
        }
    }
}

impl<'a> EnsembleBuilder<'a> {
    /// Sets the versions of the ensemble's protocol and of its signalling channel.
    pub const fn versions(self, protocol_version: u8, signaling_version: u8) -> Self {
        Self { protocol_version, signaling_version, ..self }
    }

    /// Sets whether it carries the Service Labeling Table.
    pub const fn carries_slt(self, carries_slt: bool) -> Self {
        Self { carries_slt, ..self }
    }

    /// Sets whether it carries the Guide Access Table.
    pub const fn carries_gat(self, carries_gat: bool) -> Self {
        Self { carries_gat, ..self }
    }

    /// Sets the services.
    pub const fn services(self, services: &'a [Service]) -> Self {
        Self { services, ..self }
    }

    fn write(&self, writer: &mut Writer<'_>) -> Result<(), Error> {
        writer.u8(self.ensemble_id);
        writer.ones(3);
        writer.bits("ensemble_protocol_version", 5, self.protocol_version)?;
        writer.flag(self.carries_slt);
        writer.flag(self.carries_gat);
        writer.flag(self.eat_indicator_bit);
        writer.bits("MH_service_signaling_channel_version", 5, self.signaling_version)?;
        writer.count("num_MH_services", 8, self.services.len())?;
        for service in self.services {
            writer.u16(service.service_id);
            writer.ones(3);
            writer.bits("multi_ensemble_service", 2, service.multi_ensemble)?;
            writer.flag(service.is_active);
            writer.flag(service.is_hidden);
            writer.flag(service.is_protected);
        }
        Ok(())
    }
}

/// The segments that carry one chunk, in order.
#[derive(Clone, Debug)]
pub struct Segments {
    chunk: [u8; Chunk::MAX_LEN],
    next: SegmentHeader,
}

impl Segments {
    /// Encodes `chunk`, with or without the wake-up signal. A wake-up needs an ensemble to wake for.
    pub fn new(chunk: &ChunkBuilder<'_>, wake_up: bool) -> Result<Self, Error> {
        if wake_up && chunk.ensembles.is_empty() && chunk.sfcmm.unwrap_or_default().0 == 0 {
            return Err(Error::invalid(
                "num_ensembles",
                "a wake-up needs an ensemble that carries the alert",
            ));
        }
        let mut bytes = [STUFFING; Chunk::MAX_LEN];
        let count = chunk.encode(&mut bytes)?.len().div_ceil(Segment::PAYLOAD_LEN);
        let next = SegmentHeader {
            segment_type: SegmentType::CHUNK,
            wake_up,
            major_version: 0,
            is_current: chunk.is_current,
            has_error: false,
            segment_num: 0,
            last_segment_num: count as u8 - 1,
        };
        Ok(Self { chunk: bytes, next })
    }
}

impl Iterator for Segments {
    type Item = [u8; Segment::LEN];

    fn next(&mut self) -> Option<Self::Item> {
        let header = Some(self.next).filter(|it| it.segment_num <= it.last_segment_num)?;
        let payload = self.chunk.as_chunks().0.get(usize::from(header.segment_num))?;
        let mut bytes = [0; Segment::LEN];
        Segment { header, payload }.encode(&mut bytes).ok()?;
        self.next.segment_num += 1;
        Some(bytes)
    }
}
