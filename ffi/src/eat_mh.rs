//! The Mobile DTV alert table.

use core::ffi::c_void;
use core::net::{IpAddr, SocketAddr};

use alertwire_eat_mh::{Assembler, Datagram, Progress, Section, Transfer};

use crate::boundary::{Out, bytes, call, holds, place, required};
use crate::status::NONE;
use crate::{aw_bytes, aw_error, aw_status};

/// Memory that an `aw_eat_assembler` takes besides its sections.
pub const AW_EAT_ASSEMBLER_SIZE: usize = 128;
const _: () = assert!(holds::<aw_eat_assembler>(AW_EAT_ASSEMBLER_SIZE));

/// Memory that is enough for any one section in an `aw_eat_assembler`.
pub const AW_EAT_SECTION_SIZE: usize = 4128;
const _: () = assert!(Section::MAX_STORED_LEN <= AW_EAT_SECTION_SIZE);

/// The header of an EAT-MH section.
#[repr(C)]
pub struct aw_eat_section {
    /// Set by `AW_INIT`.
    pub size: u32,
    /// The ensemble that carries it.
    pub ensemble_id: u8,
    /// The table's version.
    pub version_number: u8,
    /// Its number, from 0.
    pub section_number: u8,
    /// The number of the table's last section.
    pub last_section_number: u8,
    /// How many messages it says that it has.
    pub message_count: u8,
    /// Whether the next three name a service to tune to.
    pub has_tuning: bool,
    /// The RF channel.
    pub tune_rf_channel: u8,
    /// The ensemble.
    pub tune_ensemble_id: u8,
    /// The service.
    pub tune_service_id: u16,
}

/// A message of a section, or a record of a datagram, which has only `id` and `payload`.
#[repr(C)]
pub struct aw_eat_message {
    /// Set by `AW_INIT`.
    pub size: u32,
    /// It ties a datagram's record to its message.
    pub id: u32,
    /// The alert as it was sent, for `aw_eat_payload_decode`; empty unless it is inline.
    pub payload: aw_bytes,
    /// 1 files only, 2 inline, 3 by datagram.
    pub transfer_type: u8,
    /// 0 unspecified, 1 plain, 2 DEFLATE.
    pub encoding_type: u8,
    /// The service with its files, or 0.
    pub nrt_service_id: u16,
    /// The UDP port of its datagram.
    pub port: u16,
    /// Whether `address` has 16 bytes and not 4.
    pub is_ipv6: bool,
    /// The IP address of its datagram.
    pub address: [u8; 16],
}

impl aw_eat_message {
    fn new(id: u32, payload: &[u8]) -> Self {
        Self {
            size: 0,
            id,
            payload: payload.into(),
            transfer_type: 0,
            encoding_type: 0,
            nrt_service_id: 0,
            port: 0,
            is_ipv6: false,
            address: [0; 16],
        }
    }

    fn set_destination(&mut self, destination: SocketAddr) {
        self.port = destination.port();
        match destination.ip() {
            IpAddr::V4(ip) => self.address[..4].copy_from_slice(&ip.octets()),
            IpAddr::V6(ip) => self.address = ip.octets(),
        }
    }
}

/// Gathers sections into tables, and knows repeats.
pub struct aw_eat_assembler(Assembler<&'static mut [u8]>);

/// Reads the header of the section that `data` starts with.
///
/// # Safety
/// It keeps no pointer. Any thread.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_eat_section_parse(
    data: *const u8,
    len: usize,
    out: *mut aw_eat_section,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            let (out, section) = (Out::new(out, "out")?, parse_section(bytes(data, len)?)?);
            let tuning = section.automatic_tuning();
            out.write(aw_eat_section {
                size: 0,
                ensemble_id: section.ensemble_id(),
                version_number: section.version_number(),
                section_number: section.section_number(),
                last_section_number: section.last_section_number(),
                message_count: section.message_count(),
                has_tuning: tuning.is_some(),
                tune_rf_channel: tuning.map_or(0, |it| it.channel_number),
                tune_ensemble_id: tuning.map_or(0, |it| it.ensemble_id),
                tune_service_id: tuning.map_or(0, |it| it.service_id),
            });
            Ok(())
        })
    }
}

/// Reads a section's message, counting from 0; `AW_NONE` past the last. Those before any damage can be read.
///
/// # Safety
/// What it gives points into `data`, and lasts as long as that does. Any thread.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_eat_section_message(
    data: *const u8,
    len: usize,
    index: usize,
    out: *mut aw_eat_message,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            let out = Out::new(out, "out")?;
            let message = parse_section(bytes(data, len)?)?.messages().nth(index).ok_or(NONE)??;
            let mut entry = aw_eat_message {
                transfer_type: message.transfer().code(),
                encoding_type: message.encoding().0,
                nrt_service_id: message.nrt_service_id(),
                is_ipv6: message.is_ipv6(),
                ..aw_eat_message::new(message.id(), message.payload().map_or(&[], |it| it.bytes()))
            };
            if let Transfer::Datagram(destination) = message.transfer() {
                entry.set_destination(destination);
            }
            out.write(entry);
            Ok(())
        })
    }
}

/// Reads an alert datagram's record, counting from 0; `AW_NONE` past the last.
///
/// # Safety
/// What it gives points into `data`, and lasts as long as that does. Any thread.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_eat_datagram_record(
    data: *const u8,
    len: usize,
    index: usize,
    out: *mut aw_eat_message,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            let (out, record) = (
                Out::new(out, "out")?,
                Datagram::new(bytes(data, len)?).records().nth(index).ok_or(NONE)??,
            );
            out.write(aw_eat_message::new(record.id, record.bytes));
            Ok(())
        })
    }
}

/// Gives the CAP bytes of a payload, with no NUL after them.
/// The buffer's capacity is the cap on inflating: past it the
/// status is `AW_LIMIT`, and the size needed is not known.
///
/// # Safety
/// It keeps no pointer. One thread at a time for each object.
#[cfg(feature = "inflate")]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_eat_payload_decode(
    inflater: Option<&mut crate::inflate::aw_inflater>,
    data: *const u8,
    len: usize,
    encoding_type: u8,
    out: Option<&mut crate::aw_buffer>,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            let (inflater, out, sent) =
                (required(inflater, "inflater")?, required(out, "out")?, bytes(data, len)?);
            let payload =
                alertwire_eat_mh::Payload::new(sent, alertwire_eat_mh::Encoding(encoding_type));
            let decoded = payload.decode(&mut inflater.0, out.all_room()?)?;
            if core::ptr::eq(decoded, sent) {
                return out.put(sent);
            }
            (out.len, out.needed) = (decoded.len(), decoded.len());
            Ok(())
        })
    }
}

/// Lays out an assembler. All of `memory` past `AW_EAT_ASSEMBLER_SIZE` holds sections, and must
/// be enough for the largest table, at `AW_EAT_SECTION_SIZE` each.
/// Lay it out again after a change of channel.
///
/// # Safety
/// `memory` stays yours, and must outlast `*out` untouched. Any thread.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_eat_assembler_init(
    memory: *mut c_void,
    len: usize,
    out: Option<&mut *mut aw_eat_assembler>,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || place(memory, len, out, |rest| aw_eat_assembler(Assembler::new(rest))))
    }
}

/// Takes in a section. A repeat gives `AW_NONE`; show the messages of any other at once.
/// `is_complete` is set to whether it was the last that its table lacked.
///
/// # Safety
/// It keeps no pointer. One thread at a time for each object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_eat_assembler_push(
    assembler: Option<&mut aw_eat_assembler>,
    data: *const u8,
    len: usize,
    is_complete: Option<&mut bool>,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            let (assembler, is_complete) =
                (required(assembler, "assembler")?, required(is_complete, "is_complete")?);
            *is_complete = match assembler.0.push(&parse_section(bytes(data, len)?)?)? {
                Progress::Repeat => return Err(NONE),
                Progress::Partial => false,
                Progress::Complete(_) => true,
            };
            Ok(())
        })
    }
}

/// Gives a section of an ensemble's latest whole table, counting from 0; `AW_NONE` past the last.
///
/// # Safety
/// The bytes are the assembler's, and last until its next push. One thread at a time for each object.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn aw_eat_assembler_section(
    assembler: Option<&aw_eat_assembler>,
    ensemble_id: u8,
    index: usize,
    out: Option<&mut aw_bytes>,
    error: *mut aw_error,
) -> aw_status {
    unsafe {
        call(error, || {
            let (table, out) =
                (required(assembler, "assembler")?.0.table(ensemble_id), required(out, "out")?);
            *out = table.and_then(|table| table.sections().nth(index)).ok_or(NONE)?.bytes().into();
            Ok(())
        })
    }
}

/// The parser inlines itself, and firmware has room for only one copy.
#[inline(never)]
fn parse_section(bytes: &[u8]) -> Result<Section<'_>, alertwire_base::Error> {
    Section::parse(bytes)
}
