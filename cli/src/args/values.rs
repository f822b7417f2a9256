//! The values that options take.

use alertwire::cap::Profile;
use alertwire::{Format, SignedDuration};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

pub(super) fn format() -> impl TypedValueParser<Value = Format> {
    let value = |&format: &Format| {
        let more = if format == Format::Pcap { "; to write one, see --pcap" } else { "" };
        PossibleValue::new(format.name()).help(format!("{}{more}", format.description()))
    };
    PossibleValuesParser::new(Format::ALL.iter().map(value)).try_map(|name| name.parse::<Format>())
}

pub(super) fn profile() -> impl TypedValueParser<Value = Profile> {
    PossibleValuesParser::new(Profile::ALL.iter().map(|profile| profile.name()))
        .try_map(|name| name.parse::<Profile>())
}

pub(super) fn language(text: &str) -> Result<String, &'static str> {
    let tag = alertwire::language::tag(text.trim());
    tag.map(str::to_owned).ok_or("expected a language tag, such as en or es-MX")
}

pub(super) fn duration(text: &str) -> Result<SignedDuration, &'static str> {
    text.parse()
        .ok()
        .filter(SignedDuration::is_positive)
        .ok_or("expected a time, such as 90m or 24h")
}

/// A number in decimal, or in hex after `0x`.
pub(super) fn number<T: TryFrom<u64>>(text: &str) -> Result<T, String> {
    let (digits, radix) = text.strip_prefix("0x").map_or((text, 10), |hex| (hex, 16));
    let value =
        u64::from_str_radix(digits, radix).map_err(|_| format!("{text:?} is not a number"))?;
    T::try_from(value).map_err(|_| format!("{value} does not fit in {} bits", size_of::<T>() * 8))
}
