use std::hint::black_box;
use std::net::SocketAddr;

use alertwire_eat_mh::{Encode, Encoding, Message, Packer, Section, Timestamp, Transfer};
use nom::bytes::complete::take;
use nom::combinator::cond;
use nom::multi::count;
use nom::number::complete::{be_u8, be_u16, be_u32, be_u128};
use nom::{IResult, Parser};

use super::Pair;
use crate::inputs::FLOOD;
use crate::timing::side;

pub fn pairs() -> Vec<Pair> {
    let mut pairs = Vec::new();
    for (name, bytes) in [("1 inline message", one_inline()), ("127 entries", full_loop())] {
        let bytes: &'static [u8] = bytes.leak();
        assert!(ours(bytes).is_some());
        assert_eq!([by_hand(bytes), with_nom(bytes)], [ours(bytes); 2]);
        let pair = |against, floor, goal, peer| Pair {
            work: format!("EAT-MH section, {name}"),
            against,
            floor,
            goal,
            ours: side(move || ours(black_box(bytes))),
            peer,
        };
        pairs.push(pair(
            "The shortest hand-written slice walk",
            0.8,
            1.0,
            side(move || by_hand(black_box(bytes))),
        ));
        pairs.push(pair(
            "A plain nom byte parser",
            2.5,
            3.0,
            side(move || with_nom(black_box(bytes))),
        ));
    }
    pairs
}

pub fn one_inline() -> Vec<u8> {
    let mut packer = Packer::new(1);
    packer.add(FLOOD.as_bytes(), 7, Timestamp::UNIX_EPOCH).expect("the sample fits");
    packer.pack().expect("the sample fits").sections.remove(0)
}

/// The three transfer types in turn.
fn full_loop() -> Vec<u8> {
    let transfers = [
        Transfer::Inline(&[0x55; 20]),
        Transfer::Datagram(Packer::DEFAULT_ADDRESS.into()),
        Transfer::NrtOnly,
    ];
    let entry = |(id, transfer)| {
        Message::builder(id, transfer, Encoding::DEFLATE).nrt_service_id(id as u16)
    };
    let messages: Vec<_> = (0..127).zip(transfers.into_iter().cycle()).map(entry).collect();
    Section::builder(1, 2).messages(&messages).encode_to_vec().expect("the entries fit")
}

/// Each side adds up every field, so that none can be skipped and the sides can be compared.
#[inline(always)]
fn sum<const N: usize>(fields: [u64; N]) -> u64 {
    fields.into_iter().fold(0, u64::wrapping_add)
}

#[inline(always)]
fn body(bytes: &[u8]) -> u64 {
    sum([bytes.as_ptr() as u64, bytes.len() as u64])
}

#[inline(never)]
fn ours(bytes: &[u8]) -> Option<u64> {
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

/// As nom parsers are usually written: the loop is collected with `count`.
#[inline(never)]
fn with_nom(bytes: &[u8]) -> Option<u64> {
    let framed: IResult<_, _> = (be_u8, be_u16.flat_map(|len| take(len & 0xFFF))).parse(bytes);
    let (_, (0xEA, section)) = framed.ok()? else { return None };
    let header: IResult<_, _> = (be_u8, be_u8, be_u8, be_u8, be_u8, be_u8).parse(section);
    let (input, (0, ensemble, version, number, last, entries)) = header.ok()? else { return None };
    let mut body_of = (
        cond(entries & 0x80 != 0, (be_u8, be_u8, be_u16)),
        count(entry, usize::from(entries & 0x7F)),
    );
    let (_, (tuning, entries)) = body_of.parse(input).ok()?;

    let mut total = sum([ensemble, version >> 1 & 31, number, last].map(u64::from));
    total += tuning.map_or(0, |(channel, ensemble, service)| {
        sum([channel.into(), ensemble.into(), service.into()])
    });
    for Entry { id, flags, bytes, address, nrt_service_id } in entries {
        let place = sum([
            bytes.map_or(0, body),
            address.map_or(0, |(ip, port)| sum([ip as u64, port.into()])),
        ]);
        let flags = u64::from(flags);
        total = sum([
            total,
            id.into(),
            flags >> 6 & 1,
            flags >> 3 & 7,
            flags & 7,
            place,
            nrt_service_id.into(),
        ]);
    }
    Some(total)
}
