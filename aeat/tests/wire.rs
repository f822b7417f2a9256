//! The binary parts: LLS, the wake-up field and the watermarks.

use alertwire_aeat::lls::{self, Datagram, SignedRange, Table, TableId, Versions};
use alertwire_aeat::vp1::{Cell, Domain, Payload, Scrambling};
use alertwire_aeat::wake_up::{Field, Flags};
use alertwire_aeat::watermark::{
    AeaMessage, Assembler, Checksum, Content, Frame, Message, MessageId, Rate, Uri, Url,
};
use alertwire_aeat::{Aea, Encode, Inflater};
use alertwire_testkit::{corpus, noise, read, read_text, read_tsv, run, seeded, unhex};
use proptest::prelude::*;

fn table(id: TableId, body: &[u8]) -> Table<'_> {
    Table { id, group_id: 1, version: 7, body }
}

fn inflate(body: &[u8]) -> Result<Vec<u8>, String> {
    let mut out = Vec::new();
    table(TableId::AEAT, body)
        .inflate_growing(&mut Inflater::new(), &mut out, 4096)
        .map(<[u8]>::to_vec)
        .map_err(|it| it.to_string())
}

/// "abc" in a stored block, with an extra field, a name, a comment and the header's CRC.
const EVERY_FIELD: &str =
    "1f8b081e 00000000 0003 0200 5859 6e00 6300 7654 01 0300 fcff 616263 c2412435 03000000";

#[test]
fn gzip_is_read_with_every_optional_field() {
    let body = unhex(EVERY_FIELD);
    assert_eq!(inflate(&body).unwrap(), b"abc");
    assert_eq!(inflate(&body.repeat(2)).unwrap(), b"abcabc");
    for (at, cause) in [
        (0, "gzip header at byte 0"),
        (14, "gzip FHCRC at byte 18"),
        (26, "gzip CRC32 at byte 28"),
        (32, "gzip ISIZE"),
        (23, "gzip data"),
    ] {
        let mut damaged = body.clone();
        damaged[at] ^= 1;
        let error = inflate(&damaged).unwrap_err();
        assert!(error.starts_with(&format!("AEAT: {cause}")), "{error}");
    }
    assert_eq!(
        inflate(&lls::compress(&[0; 5000])).unwrap_err(),
        "AEAT: gzip data: exceeds the inflated_bytes limit of 4096"
    );
}

#[test]
#[ignore = "needs gzip"]
fn gzip_agrees() {
    let gunzip = |body: &[u8]| run(std::process::Command::new("gzip").arg("-d"), body);
    for (body, text) in [(unhex(EVERY_FIELD), "abc"), (lls::compress(b"<AEAT/>"), "<AEAT/>")] {
        assert!(gunzip(&body).status.success() && gunzip(&body).stdout == text.as_bytes());
    }
}

#[test]
fn a_length_that_lies_loses_only_its_table() {
    let bodies = [lls::compress(b"<SLT/>"), lls::compress(b"<AEAT/>")];
    let tables = [table(TableId::SLT, &bodies[0]), table(TableId::AEAT, &bodies[1])];
    let sound = Datagram::signed_builder(9, SignedRange(&tables), b"cms").encode_to_vec().unwrap();
    assert_eq!(sound[..9], [0xFE, 1, 0, 9, 2, 1, 7, 0, bodies[0].len() as u8]);
    let signature = Datagram::parse(&sound).unwrap().signature().unwrap().unwrap();
    assert_eq!(
        (signature.signed, signature.unverified_cms),
        (&SignedRange(&tables).encode_to_vec().unwrap()[..], &b"cms"[..])
    );
    for length in [0u16, 5, 30, 0xFFFF] {
        let mut bytes = sound.clone();
        bytes[7..9].copy_from_slice(&length.to_be_bytes());
        let read: Vec<_> = Datagram::parse(&bytes)
            .unwrap()
            .tables()
            .map(|it| it.map_err(|it| it.to_string()))
            .collect();
        assert_eq!(
            read,
            [
                Err("SLT: LLS_payload_length at byte 7: does not lead to the next table".into()),
                Ok(tables[1])
            ]
        );
    }
    let cut = Datagram::parse(&sound[..sound.len() - 1]).unwrap();
    assert_eq!(cut.signature().unwrap_err().field(), "signature_length");
    assert!(cut.tables().eq(tables.map(Ok)));
    assert!(Datagram::builder(table(TableId::AEAT, &[0; 65_504])).encoded_len().is_err());
    assert!(SignedRange(&[table(TableId::SIGNED_MULTI_TABLE, &[])]).encoded_len().is_err());
}

#[test]
fn versions_are_kept_by_table_and_group_and_content() {
    let (body, other) = (lls::compress(b"a"), lls::compress(b"b"));
    let (first, mut versions) = (table(TableId::AEAT, &body), Versions::<2>::new());
    versions.record(&first);
    for changed in [
        Table { version: 8, ..first },
        Table { group_id: 2, ..first },
        Table { id: TableId::OSN, ..first },
        Table { body: &other, ..first },
    ] {
        assert!(!versions.is_repeat(&changed));
    }
    versions.record(&Table { group_id: 2, ..first });
    assert!(versions.is_repeat(&first));
    versions.record(&Table { version: 8, ..first });
    assert!(!versions.is_repeat(&first) && versions.is_repeat(&Table { group_id: 2, ..first }));
}

#[test]
fn the_scheduler_follows_the_worked_sequence_of_a324() {
    let steps = [(0x5C, 0), (0x5F, 1), (0x5E, 1), (0x5F, 2), (0x5F, 3), (0x5F, 1), (0x5C, 0)];
    steps.into_iter().fold(Field::IDLE, |field, (payload_type, expected)| {
        let flags = Flags::from_payload_type(payload_type);
        assert_eq!(
            (flags.alptp_payload_type(), flags.dstp_payload_type(false)),
            (payload_type, payload_type & 0x73)
        );
        assert_eq!(field.next(flags).get(), expected);
        field.next(flags)
    });
    assert_eq!(
        [Field::from_symbols(0x80, 0x7F).get(), Field::from_symbols(0x7F, 0x80).get()],
        [1, 2]
    );
}

/// Worked out bit by bit from the standard's table: an update "U1" of "A" from "KZ".
const AEA: &str =
    "0a 61 5531 4b5a 3f 1f 00000064 000000c8 00 00 78 00 79 00 41 03 54 f1 656e f1 6573 01 4869";

#[test]
fn the_aea_message_has_the_standards_layout() {
    let bytes = unhex(AEA);
    let message = AeaMessage::parse(&bytes).unwrap();
    assert_eq!(message.aeat_url.unwrap().address().unwrap().to_string(), "https://x.vp1.tv/y");
    assert_eq!(message.encode_to_vec().unwrap(), bytes);
    let aea = Aea::from_watermark(&message, 37);
    assert_eq!(
        (&*aea.id, &*aea.issuer, aea.ref_id.as_deref(), aea.priority, aea.wakeup),
        ("U1", "KZ", Some("A"), Some(3), true)
    );
    assert_eq!(
        (aea.aea_type.as_str(), aea.audience.as_str(), aea.expires().unwrap().as_second()),
        ("update", "public", 163)
    );
    assert_eq!(
        (&*aea.header.event_descs[0].text, &*aea.texts[0].lang, &*aea.texts[0].text),
        ("T", "es", "Hi")
    );
    assert!(Url { domain_code: 0, entity: b"example.org/", path: b"" }.address().is_none());
}

#[test]
fn the_short_messages_have_the_standards_layout() {
    let uri = Content::Uri(Uri {
        uri_type: Uri::AEAT,
        url: Url { domain_code: 0, entity: b"x", path: b"yz" },
    });
    for (content, hex) in
        [(uri, "05 00 01 78 02 797a"), (Content::DisplayOverride { seconds: 9 }, "f9")]
    {
        assert_eq!(content.encode_to_vec().unwrap(), unhex(hex));
        assert_eq!(
            Message { id: content.id(), version: 0, bytes: &unhex(hex) }.content(),
            Ok(content)
        );
    }
}

#[test]
fn a_cell_has_the_standards_parity_and_address() {
    let bits = 0x1_004B_5A1C_3B7Fu64;
    let payload =
        Payload::new(Domain::Small, (bits >> 18) as u32, (bits >> 1 & 0x1_FFFF) as u32, true)
            .unwrap();
    let packet =
        u128::from_be_bytes(payload.to_cell(Scrambling::Standard)[4..].try_into().unwrap()) >> 1;
    assert_eq!(
        (packet >> 50, packet & ((1 << 50) - 1)),
        (0x100E_2E85_DF17_B358_6EEB, 0x1_8463_9A32_3C48)
    );
    assert_eq!(
        format!("{}{}", payload.host(), payload.path()),
        "a336.87.D6.12.40.0.vp1.tv/a336/rdt/4012/D6/87/4012D687-001DBF.rdt"
    );
}

#[test]
fn nothing_allocates() {
    let (body, aea) = (unhex(EVERY_FIELD), unhex(AEA));
    let counted = allocation_counter::measure(|| {
        let (mut out, mut xml, mut assembler) = ([0; 128], [0; 8], Assembler::new());
        let bytes = Datagram::builder(table(TableId::AEAT, &body)).encode(&mut out).unwrap();
        let table = Datagram::parse(bytes).unwrap().tables().next().unwrap().unwrap();
        assert_eq!(table.inflate(&mut Inflater::new(), &mut xml).unwrap(), b"abc");
        for frame in (Message { id: MessageId::AEA, version: 0, bytes: &aea })
            .frames(Rate::Single, Checksum::Mpeg2)
            .unwrap()
        {
            let block = Frame::parse(frame.bytes()).unwrap().blocks().next().unwrap().unwrap();
            assembler.push(&block).unwrap().map(|message| message.content().unwrap());
        }
    });
    assert_eq!(counted.count_total, 0);
}

#[test]
#[ignore = "needs the corpus"]
fn real_datagrams_inflate_to_their_listed_sizes() {
    let rows = read_tsv(corpus("atsc3/lls-index.tsv"));
    assert_eq!(rows.len(), 8);
    for row in rows {
        let bytes = read(corpus("atsc3").join(&row["file"]));
        let datagram = Datagram::parse(&bytes).unwrap();
        assert_eq!(
            [
                format!("{:#04X}", datagram.table_id().0),
                datagram.group_id().to_string(),
                datagram.version().to_string()
            ],
            ["table_id", "group_id", "version"].map(|it| row[it].clone())
        );
        let sizes = datagram
            .tables()
            .map(Result::unwrap)
            .map(|it| format!("{} -> {} bytes", it.body.len(), inflate(it.body).unwrap().len()));
        assert_eq!(
            sizes.filter(|it| row["content"].contains(it)).count(),
            row["content"].matches("->").count()
        );
        assert_eq!(
            datagram.signature().unwrap().map(|it| it.unverified_cms.len()),
            row["content"].contains("signature").then_some(610)
        );
    }
}

#[test]
#[ignore = "needs the corpus"]
fn real_watermarks_decode() {
    let lines = |name| {
        read_text(corpus("atsc3/adb2-watermark-reader_adb2-watermark-reader/a336").join(name))
            .lines()
            .map(unhex)
            .collect::<Vec<_>>()
    };
    let cells: Vec<_> = lines("audio-cells.hex")
        .iter()
        .map(|it| Cell::parse(it, Scrambling::Standard).unwrap())
        .collect();
    assert_eq!((cells.len(), cells.iter().filter(|it| it.corrected_bits == 0).count()), (158, 60));
    assert!(
        cells.iter().all(|it| (it.payload.domain(), it.payload.server()) == (Domain::Large, 0x2C1))
    );
    let frames = lines("video-frames-1x.hex");
    assert_eq!(frames.len(), 11);
    for frame in frames {
        let block = Frame::parse(&frame).unwrap().blocks().next().unwrap().unwrap();
        let message = Message { id: block.id, version: block.version, bytes: block.bytes };
        assert!(
            matches!(message.content(), Ok(Content::Vp1 { cell, time_offset: Some(_) }) if cell.corrected_bits == 0)
        );
        assert_eq!(
            message.frames(Rate::Single, block.checksum).unwrap().next().unwrap().bytes(),
            frame
        );
        assert_eq!(block.checksum, Checksum::Zlib);
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_cell_survives_13_wrong_bits(server in 0u32..1 << 23, interval in 0u32..1 << 25, wrong in prop::collection::hash_set(32usize..159, 0..=13)) {
        let payload = Payload::new(Domain::Large, server, interval, false).unwrap();
        let mut bytes = payload.to_cell(Scrambling::Alternate);
        wrong.iter().for_each(|bit| bytes[bit / 8] ^= 0x80 >> (bit % 8));
        let cell = Cell::parse(&bytes, Scrambling::Alternate).unwrap();
        prop_assert_eq!((cell.payload.server(), cell.payload.interval(), cell.corrected_bits as usize), (server, interval, wrong.len()));
    }

    #[test]
    fn a_lost_frame_is_filled_in_by_the_next_round(len in 0usize..=1834, lost in 0usize..100, is_double: bool, is_long: bool) {
        let bytes = noise(1, if is_long { len } else { len % 81 });
        let message = Message { id: if is_long { MessageId::AEA } else { MessageId::URI }, version: 3, bytes: &bytes };
        let round = || message.frames(if is_double { Rate::Double } else { Rate::Single }, Checksum::Mpeg2).unwrap();
        let (mut assembler, mut wholes) = (Assembler::new(), 0);
        for (_, frame) in round().enumerate().filter(|it| it.0 != lost % round().count()).chain(round().enumerate()) {
            let block = Frame::parse(frame.bytes()).unwrap().blocks().next().unwrap().unwrap();
            wholes += assembler.push(&block).unwrap().complete().inspect(|it| assert_eq!(*it, message)).into_iter().count();
        }
        prop_assert_eq!(wholes, 1);
    }

    #[test]
    fn noise_is_never_a_table_a_block_or_a_cell(bytes in prop::collection::vec(any::<u8>(), 0..64)) {
        let (datagram, frame) = ([&[0xFE, 0, 0, 0], &bytes[..]].concat(), [&[0xEB, 0x52], &bytes[..]].concat());
        prop_assert!(Datagram::parse(&datagram).unwrap().tables().flatten().all(|it| inflate(it.body).is_err()));
        prop_assert!(Frame::parse(&frame).unwrap().blocks().all(|it| it.is_err()));
        prop_assert!(Cell::parse(&bytes, Scrambling::Standard).is_err());
        prop_assert!(AeaMessage::parse(&bytes).ok().is_none_or(|it| it.texts[0].is_some()));
    }
}
