//! The slice reader and the bitvec reader give the same fields and the same errors.

use core::iter::from_fn;

use alertwire_base::Encode;
use alertwire_testkit::{assert_readers_agree, damaged, seeded, shifted, unhex};
use proptest::prelude::*;

use crate::lls::signed::{Payloads, signature};
use crate::lls::{Datagram, gzip};
use crate::vp1::{Bits, Cell, Domain, Payload, Scrambling};
use crate::watermark::{
    AeaMessage, Checksum, Content, Message, MessageId, Rate, Text, Uri, Url, blocks, read_run_in,
};

const URL: Url<'_> = Url { domain_code: 0, entity: b"example", path: b"aeat" };

fn cell() -> [u8; 20] {
    Payload::new(Domain::Small, 0x2C1, 7, true).unwrap().to_cell(Scrambling::Standard)
}

fn aea() -> Vec<u8> {
    let text = Text { lang: b"en", text: b"Fictitious sample" };
    let mut message = AeaMessage::alert(b"sample-1", b"KAAA", 3, 100, 200, text);
    (message.aeat_url, message.event_descs[0]) = (Some(URL), Some(text));
    message.encode_to_vec().unwrap()
}

fn contents() -> Vec<Vec<u8>> {
    let uri = Content::Uri(Uri { uri_type: Uri::AEAT, url: URL });
    vec![aea(), uri.encode_to_vec().unwrap(), cell().into()]
}

fn frames() -> Vec<Vec<u8>> {
    let bytes = aea();
    let message = Message { id: MessageId::AEA, version: 1, bytes: &bytes };
    let frames = message.frames(Rate::Single, Checksum::Mpeg2).unwrap();
    frames.map(|frame| frame.bytes().to_vec()).collect()
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn on_a_signed_table(bytes in damaged(vec![unhex("02 0401 0004 1F8B08AA 0502 0003 1F8B08 0001 30")])) {
        assert_readers_agree!(&bytes, |reader| Datagram::read(reader));
        assert_readers_agree!(&bytes, |reader| signature(reader));
        assert_readers_agree!(&bytes, |reader| {
            let mut payloads = Payloads::new(reader, 0);
            from_fn(|| payloads.next()).collect::<Vec<_>>()
        });
    }

    #[test]
    fn on_a_gzip_header(bytes in damaged(vec![unhex("1F8B08 1C 00000000 02FF 0100 AA 6100 6200")])) {
        assert_readers_agree!(&bytes, |mut reader| gzip::skip_header(&mut reader));
    }

    #[test]
    fn on_a_watermark_frame(bytes in damaged(frames())) {
        assert_readers_agree!(&bytes, |mut reader| {
            read_run_in(&mut reader).map(|()| blocks(reader).collect::<Vec<_>>())
        });
    }

    #[test]
    fn on_a_watermark_message(bytes in damaged(contents())) {
        for id in (0..=7).chain([0x80]).map(MessageId) {
            assert_readers_agree!(&bytes, |reader| Content::read(id, reader));
        }
    }

    #[test]
    fn on_a_vp1_cell_at_any_bit(bytes in damaged(vec![cell().into()]), shift in 0..16usize) {
        let from_bits = shifted(&bytes, shift, |bits| Cell::parse_bits(bits, Scrambling::Standard));
        prop_assert_eq!(from_bits, Cell::parse(&bytes, Scrambling::Standard));
    }
}

#[test]
fn a_vp1_cell_needs_no_padding_bit() {
    let bytes = cell();
    let read = |len| Cell::parse_bits(&Bits::from_slice(&bytes)[..len], Scrambling::Standard);
    assert_eq!(read(159).unwrap().payload.server(), 0x2C1);
    assert_eq!(read(158).unwrap_err().field(), "VP1 packet");
}
