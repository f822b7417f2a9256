//! The library's remedies, in the terms of the command.

use alertwire::Format;
use alertwire::decoder::{Refusal, Remedy};

pub(crate) fn advised(refusal: Refusal) -> Refusal {
    let advice = match refusal.remedy() {
        Some(Remedy::NameFormat) => {
            &format!("with --from, the cause is named ({})", names(Format::ALL.iter().copied()))
        }
        Some(Remedy::ChooseFormat) => "say which with --from",
        Some(Remedy::Gunzip) => "unpack it first: gzip -dc FILE | alertwire decode -",
        Some(Remedy::Demodulate) => {
            "demodulate it first: multimon-ng -q -a EAS -t wav FILE | alertwire decode -"
        }
        Some(Remedy::SaveAsBinary) => "write it with -o or --hex",
        Some(Remedy::ReadMessages) => "try decode",
        Some(Remedy::OmitEmbedded) => "--omit-embedded leaves out its embedded resources",
        _ => return refusal,
    };
    refusal.with_advice(advice)
}

pub(crate) fn names(formats: impl Iterator<Item = Format>) -> String {
    formats.map(Format::name).collect::<Vec<_>>().join(", ")
}
