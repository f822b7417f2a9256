use std::hint::black_box;
use std::net::SocketAddr;

use alertwire::eat_mh::{
    AutomaticTuning, Encode, Encoding, Message, Packer, Section, Transfer, deflate,
};
use alertwire_benches::inputs::FLOOD;
use alertwire_benches::targets::OURS;
use criterion::Criterion;
use nom::bytes::complete::take;
use nom::combinator::cond;
use nom::multi::fold_many_m_n;
use nom::number::complete::{be_u8, be_u16, be_u32, be_u128};
use nom::{IResult, Parser};

use crate::{group_of_bytes, time};

const TUNING: AutomaticTuning =
    AutomaticTuning { channel_number: 33, ensemble_id: 4, service_id: 0x2101 };

pub fn bench(criterion: &mut Criterion) {
    for entries in [1, 127] {
        for (suffix, tuning) in [("", None), ("-tuning", Some(TUNING))] {
            let bytes = section(entries, tuning);
            assert!(ours(&bytes).is_some());
            assert_eq!([by_hand(&bytes), with_nom(&bytes)], [ours(&bytes); 2]);
            let id = format!("section-{entries}{suffix}");
            let group = &mut group_of_bytes(criterion, &id, bytes.len());
            time(group, "by-hand", || by_hand(black_box(&bytes)));
            time(group, OURS, || ours(black_box(&bytes)));
            time(group, "nom", || with_nom(black_box(&bytes)));
        }
    }
}

/// One entry is the sample alert, inline. More take the three transfer types in turn.
pub fn section(entries: u32, tuning: Option<AutomaticTuning>) -> Vec<u8> {
    let alert = if entries == 1 { deflate(FLOOD.as_bytes()) } else { vec![0x55; 20] };
    let transfers = [
        Transfer::Inline(&alert),
        Transfer::Datagram(Packer::DEFAULT_ADDRESS.into()),
        Transfer::NrtOnly,
    ];
    let entry = |(id, transfer)| {
        Message::builder(id, transfer, Encoding::DEFLATE).nrt_service_id(id as u16)
    };
    let messages: Vec<_> = (1..=entries).zip(transfers.into_iter().cycle()).map(entry).collect();
    let section = Section::builder(1, 2).automatic_tuning(tuning).messages(&messages);
    section.encode_to_vec().expect("the entries fit")
}

/// Each side adds up every field, so that none can be skipped and the sides can be compared.
#[inline(always)]
pub fn sum<const N: usize>(fields: [u64; N]) -> u64 {
    fields.into_iter().fold(0, u64::wrapping_add)
}

#[inline(always)]
fn body(bytes: &[u8]) -> u64 {
    sum([bytes.as_ptr() as u64, bytes.len() as u64])
}

#[inline(never)]
pub fn ours(bytes: &[u8]) -> Option<u64> {
    let section = Section::parse(bytes).ok()?;
    let header = [
        section.ensemble_id(),
        section.version_number(),
        section.section_number(),
        section.last_section_number(),
    ];
    let mut total = sum(header.map(u64::from));
    if let Some(to) = section.automatic_tuning() {
        total += sum([to.channel_number.into(), to.ensemble_id.into(), to.service_id.into()]);
    }
    for message in section.messages() {
        let message = message.ok()?;
        let transfer = message.transfer();
        let place = match transfer {
            Transfer::Inline(bytes) => body(bytes),
            Transfer::Datagram(SocketAddr::V4(to)) => {
                sum([to.ip().to_bits().into(), to.port().into()])
            }
            Transfer::Datagram(SocketAddr::V6(to)) => {
                sum([to.ip().to_bits() as u64, to.port().into()])
            }
            _ => 0,
        };
        let types =
            sum([message.is_ipv6().into(), transfer.code().into(), message.encoding().0.into()]);
        total = sum([total, message.id().into(), types, place, message.nrt_service_id().into()]);
    }
    Some(total)
}

#[inline(never)]
fn by_hand(bytes: &[u8]) -> Option<u64> {
    let &[0xEA, high, low] = bytes.first_chunk()? else { return None };
    let section = bytes.get(3..3 + usize::from(u16::from_be_bytes([high, low]) & 0xFFF))?;
    let (&[0, ensemble, version, number, last, entries], mut rest) = section.split_first_chunk()?
    else {
        return None;
    };
    let mut total = sum([ensemble, version >> 1 & 31, number, last].map(u64::from));
    macro_rules! next {
        ($int:ty) => {{
            let (head, tail) = rest.split_first_chunk()?;
            rest = tail;
            <$int>::from_be_bytes(*head) as u64
        }};
    }
    if entries & 0x80 != 0 {
        total += next!(u8) + next!(u8) + next!(u16);
    }
    for _ in 0..entries & 0x7F {
        let (id, flags) = (next!(u32), next!(u8));
        let place = match flags >> 3 & 7 {
            2 => {
                let len = next!(u16) & 0xFFF;
                let bytes;
                (bytes, rest) = rest.split_at_checked(len as usize)?;
                body(bytes)
            }
            3 if flags & 0x40 != 0 => sum([next!(u128), next!(u16)]),
            3 => next!(u32) + next!(u16),
            _ => 0,
        };
        total = sum([total, id, flags >> 6 & 1, flags >> 3 & 7, flags & 7, place, next!(u16)]);
    }
    Some(total)
}

struct Entry<'a> {
    id: u32,
    flags: u8,
    bytes: Option<&'a [u8]>,
    address: Option<(u128, u16)>,
    nrt_service_id: u16,
}

fn entry(input: &[u8]) -> IResult<&[u8], Entry<'_>> {
    let (input, (id, flags)) = (be_u32, be_u8).parse(input)?;
    let (input, bytes) =
        cond(flags >> 3 & 7 == 2, be_u16.flat_map(|len| take(len & 0xFFF))).parse(input)?;
    let ip = |input| {
        if flags & 0x40 != 0 { be_u128(input) } else { be_u32.map(u128::from).parse(input) }
    };
    let (input, address) = cond(flags >> 3 & 7 == 3, (ip, be_u16)).parse(input)?;
    let (input, nrt_service_id) = be_u16(input)?;
    Ok((input, Entry { id, flags, bytes, address, nrt_service_id }))
}

/// The loop is folded, so that nothing is allocated.
#[inline(never)]
fn with_nom(bytes: &[u8]) -> Option<u64> {
    let framed: IResult<_, _> = (be_u8, be_u16.flat_map(|len| take(len & 0xFFF))).parse(bytes);
    let (_, (0xEA, section)) = framed.ok()? else { return None };
    let header: IResult<_, _> = (be_u8, be_u8, be_u8, be_u8, be_u8, be_u8).parse(section);
    let (input, (0, ensemble, version, number, last, entries)) = header.ok()? else { return None };
    let count = usize::from(entries & 0x7F);
    let mut body_of = (
        cond(entries & 0x80 != 0, (be_u8, be_u8, be_u16)),
        fold_many_m_n(count, count, entry, || 0, add_entry),
    );
    let (_, (tuning, entries)) = body_of.parse(input).ok()?;
    let tuning = tuning.map_or(0, |(channel, ensemble, service)| {
        sum([channel.into(), ensemble.into(), service.into()])
    });
    Some(sum([sum([ensemble, version >> 1 & 31, number, last].map(u64::from)), tuning, entries]))
}

fn add_entry(total: u64, Entry { id, flags, bytes, address, nrt_service_id }: Entry<'_>) -> u64 {
    let address = address.map_or(0, |(ip, port)| sum([ip as u64, port.into()]));
    let types = sum([flags >> 6 & 1, flags >> 3 & 7, flags & 7].map(u64::from));
    sum([total, id.into(), types, bytes.map_or(0, body), address, nrt_service_id.into()])
}
