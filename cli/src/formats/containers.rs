//! Captures and transport streams. Reading opens them before any decoder is called.

use alertwire::scte18::Band;
use anyhow::bail;

use super::{Codec, Layout, scte18};
use crate::encode::Job;
use crate::output::Printer;

pub(super) const PCAP: Codec =
    Codec { layout: Layout::Capture, decoder: || Box::new(unopened), encode: capture };
pub(super) const TS: Codec =
    Codec { layout: Layout::TransportStream, decoder: || Box::new(unopened), encode: stream };

fn unopened(_: &[u8], _: &mut Printer<'_>) -> anyhow::Result<()> {
    bail!("a capture or stream must be given as a raw file")
}

fn capture(_: &mut Job<'_>) -> anyhow::Result<()> {
    bail!("say which datagrams go in the capture, as in --to lls --pcap")
}

/// Cable alerts, in band.
fn stream(job: &mut Job<'_>) -> anyhow::Result<()> {
    const PAYLOAD_LEN: usize = 184;
    (scte18::CODEC.encode)(job)?;
    let ([high, low], mut counter) = (Band::InBand.pid().to_be_bytes(), (0..16u8).cycle());
    for section in job.take_units() {
        let pointed = [&[0], &section[..]].concat();
        for (index, (part, count)) in pointed.chunks(PAYLOAD_LEN).zip(&mut counter).enumerate() {
            let mut packet =
                [&[0x47, high | u8::from(index == 0) << 6, low, 0x10 | count], part].concat();
            packet.resize(4 + PAYLOAD_LEN, 0xFF);
            job.emit(packet);
        }
    }
    Ok(())
}
