//! LLS datagrams and watermarks: the two ways to inflate agree, and what is written reads back equal.
#![no_main]

use alertwire::Encode;
use alertwire::aeat::Inflater;
use alertwire::aeat::lls::Datagram;
use alertwire::aeat::watermark::{Assembler, Checksum, Frame, Message, MessageId, Rate};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let (mut inflater, mut assembler) = (Inflater::new(), Assembler::new());
    for unit in alertwire_fuzz::units(input) {
        for table in Datagram::parse(unit).iter().flat_map(Datagram::tables).flatten() {
            let (mut fixed, mut growing) = ([0; 4096], Vec::new());
            assert_eq!(
                table.inflate(&mut inflater, &mut fixed),
                table.inflate_growing(&mut inflater, &mut growing, 4096)
            );
        }
        let [id, bytes @ ..] = unit else { continue };
        let message = Message { id: MessageId(*id), version: 0, bytes };
        if let Ok(content) = message.content()
            && let Ok(bytes) = content.encode_to_vec()
        {
            assert_eq!(
                Message { bytes: &bytes, ..message }.content().unwrap().encode_to_vec().unwrap(),
                bytes
            );
        }
        // The fuzzer cannot guess a CRC, so sound frames are mixed in, less one.
        let sound =
            message.frames(Rate::Single, Checksum::Zlib).into_iter().flatten().skip(unit.len() % 2);
        for frame in sound.map(|it| it.bytes().to_vec()).chain([unit.to_vec()]) {
            for block in Frame::parse(&frame).iter().flat_map(Frame::blocks).flatten() {
                alertwire_fuzz::show(
                    assembler.push(&block).map(|it| it.map(|message| message.content())),
                );
            }
        }
    }
});
