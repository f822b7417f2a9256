//! Captures and transport streams. Reading opens them before any decoder is called.

use alertwire::scte18::Band;
use anyhow::bail;

use super::{Codec, Layout, scte18};
use crate::encode::Job;
use crate::output::Printer;

pub(super) const PCAP: Codec =
    Codec { layout: Layout::Capture, decoder: || Box::new(unopened), encode: capture };
pub(super) const TS: Codec = Codec {
    layout: Layout::TransportStream,
    decoder: || Box::new(unopened),
    encode: scte18::CODEC.encode,
};

fn unopened(_: &[u8], _: &mut Printer<'_>) -> anyhow::Result<()> {
    bail!("a capture or stream must be given as a raw file")
}

fn capture(_: &mut Job<'_>) -> anyhow::Result<()> {
    bail!("say which datagrams go in the capture, as in --to lls --pcap")
}

/// Cable sections, in band.
pub(crate) fn transport_packets(sections: &[Vec<u8>]) -> Vec<u8> {
    const PAYLOAD_LEN: usize = 184;
    let ([high, low], mut counter) = (Band::InBand.pid().to_be_bytes(), (0..16u8).cycle());
    let mut stream = Vec::new();
    for section in sections {
        let pointed = [&[0], &section[..]].concat();
        for (index, (part, count)) in pointed.chunks(PAYLOAD_LEN).zip(&mut counter).enumerate() {
            stream.extend([0x47, high | u8::from(index == 0) << 6, low, 0x10 | count]);
            stream.extend(part);
            stream.extend(std::iter::repeat_n(0xFF, PAYLOAD_LEN - part.len()));
        }
    }
    stream
}
