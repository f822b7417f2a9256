//! Area codes as text, which may not be codes at all.

use super::{Coverage, Location};

/// Whether `code` is a US `PSSCCC` code.
pub fn is_same_code(code: &str) -> bool {
    is_digits(code, &[6])
}

/// Whether `code` is a Canadian SGC code: of a province, a division or a subdivision.
pub fn is_sgc_code(code: &str) -> bool {
    is_digits(code, &[2, 4, 7])
}

fn is_digits(code: &str, lengths: &[usize]) -> bool {
    lengths.contains(&code.len()) && code.bytes().all(|byte| byte.is_ascii_digit())
}

/// The code of an area in some scheme. Schemes and codes are compared in any letter case.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Code<'a> {
    scheme: &'a str,
    value: &'a str,
}

impl<'a> Code<'a> {
    /// The scheme of US `PSSCCC` codes, by whichever name they were given.
    pub const SAME: &'static str = "SAME";
    /// The scheme of Canada's location codes, by whichever name they were given.
    pub const SGC: &'static str = "SGC";

    /// A code under the name that an alert gives its scheme.
    pub fn new(scheme: &'a str, value: &'a str) -> Self {
        let is = |name: &str| scheme.eq_ignore_ascii_case(name);
        let scheme = if is(Self::SAME) || is("FIPS6") || is("FIPS") && is_digits(value, &[5, 6]) {
            Self::SAME
        } else if is(Self::SGC) || scheme.starts_with("profile:CAP-CP:Location") {
            Self::SGC
        } else {
            scheme
        };
        Self { scheme, value }
    }

    /// Reads `SCHEME:CODE`, or the bare digits of a US or Canadian code.
    pub fn parse(text: &'a str) -> Option<Self> {
        let code = match text.rsplit_once(':') {
            Some((scheme, value)) => Self::new(scheme.trim(), value.trim()),
            None if is_sgc_code(text) => Self::new(Self::SGC, text),
            None => Self::new(Self::SAME, text),
        };
        code.is_readable().then_some(code)
    }

    /// The scheme.
    pub const fn scheme(self) -> &'a str {
        self.scheme
    }

    /// The code itself.
    pub const fn value(self) -> &'a str {
        self.value
    }

    /// The US area, if it is one. A five-digit code is that of a whole county.
    pub fn location(self) -> Option<Location> {
        let is_us = self.scheme == Self::SAME && is_digits(self.value, &[5, 6]);
        let location = Location::from_number(self.value.parse().ok().filter(|_| is_us)?).ok();
        location.filter(|location| !location.is_damaged())
    }

    /// Whether the two areas have ground in common. `None` if their codes cannot be compared.
    pub fn overlaps(self, other: Code<'_>) -> Option<Coverage> {
        if !self.scheme.eq_ignore_ascii_case(other.scheme) {
            return None;
        } else if !self.is_readable() || !other.is_readable() {
            return Some(Coverage::Unknown);
        }
        if let Some((own, other)) = self.ugc().zip(other.ugc()) {
            // One state is divided into counties and, along other lines, into zones.
            if own.state.eq_ignore_ascii_case(other.state) && own.kind != other.kind {
                return None;
            }
        } else if let Some((own, other)) = self.warn_cell().zip(other.warn_cell())
            && own.kind != other.kind
        {
            return Some((own.district == other.district).into());
        }
        Some((self.contains(other) || other.contains(self)).into())
    }

    /// Whether all of `other` is known to lie in this area.
    pub fn contains(self, other: Code<'_>) -> bool {
        if !self.scheme.eq_ignore_ascii_case(other.scheme) || !self.is_readable() {
            false
        } else if let Some((own, other)) = self.location().zip(other.location()) {
            let levels = |area: Location| [area.state().into(), area.county(), area.part().into()];
            let pairs = levels(own).into_iter().zip(levels(other));
            pairs.take_while(|&(own, _)| own != 0).all(|(own, other)| own == other)
        } else if self.scheme == Self::SGC {
            self.value == "00" || other.value.starts_with(self.value)
        } else if let Some(own) = self.ugc().filter(|own| matches!(own.number, "000" | "ALL")) {
            other.ugc().is_some_and(|other| own.state.eq_ignore_ascii_case(other.state))
        } else {
            self.value.eq_ignore_ascii_case(other.value)
        }
    }

    fn is_readable(self) -> bool {
        match self.scheme {
            Self::SAME => self.location().is_some(),
            Self::SGC => is_sgc_code(self.value),
            scheme => !scheme.is_empty() && !self.value.is_empty(),
        }
    }

    fn ugc(self) -> Option<Ugc<'a>> {
        let is_ugc = self.scheme.eq_ignore_ascii_case("UGC") && self.value.len() == 6;
        Some(Ugc {
            state: self.value.get(..2).filter(|_| is_ugc)?,
            kind: self.value.as_bytes()[2].to_ascii_uppercase(),
            number: self.value.get(3..)?,
        })
    }

    /// Provisional: that these four kinds of cell start with their district's key is recalled.
    fn warn_cell(self) -> Option<WarnCell<'a>> {
        let is_cell = self.scheme.eq_ignore_ascii_case("WARNCELLID") && is_digits(self.value, &[9]);
        let kind =
            *self.value.as_bytes().first().filter(|kind| is_cell && b"1789".contains(kind))?;
        Some(WarnCell { kind, district: &self.value[1..6] })
    }
}

/// A code of the US National Weather Service, such as `TXC453`.
struct Ugc<'a> {
    state: &'a str,
    kind: u8,
    number: &'a str,
}

/// A cell of the German weather service: a district, a municipality, or a part of either.
struct WarnCell<'a> {
    kind: u8,
    district: &'a str,
}
