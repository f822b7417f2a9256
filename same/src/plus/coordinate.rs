//! One value of a `LAT.LON` block.

use core::fmt::{self, Write};

use heapless::Vec;
use nom::bytes::complete::{tag, take_till, take_till1};
use nom::character::complete::multispace0;
use nom::{IResult, Parser, combinator::opt, sequence::delimited};

use crate::text::number;

/// Values are counted in the fifth decimal of a degree.
pub(super) const DEGREE: i32 = 100_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Symbol {
    byte: u8,
    is_doubtful: bool,
}

/// A latitude or longitude such as `N51.025`. It displays with `?` after each doubtful character,
/// and without its brackets, which are not for the public.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Coordinate<'a> {
    symbols: Vec<Symbol, 10>,
    brackets: Option<&'a [u8]>,
}

/// What a coordinate may be.
#[derive(Clone, Copy)]
pub(super) struct Span {
    pub(super) is_latitude: bool,
    pub(super) low: i32,
    pub(super) high: i32,
    /// The value of its last digit.
    pub(super) step: i32,
}

impl<'a> Coordinate<'a> {
    /// Reads one from the start of `input`, and gives the rest.
    pub(super) fn read(input: &'a [u8]) -> Option<(Self, &'a [u8])> {
        let word = take_till1(|byte: u8| byte.is_ascii_whitespace() || b"($".contains(&byte));
        let brackets = delimited((multispace0, tag("(")), take_till(|byte| byte == b')'), tag(")"));
        let parsed: IResult<&[u8], _> = (word, opt(brackets)).parse(input);
        let (rest, (word, brackets)) = parsed.ok()?;
        let (mut symbols, mut bytes) = (Vec::new(), word.iter().copied().peekable());
        while let Some(byte) = bytes.next() {
            symbols.push(Symbol { byte, is_doubtful: bytes.next_if_eq(&b'?').is_some() }).ok()?;
        }
        Some((Self { symbols, brackets }, rest))
    }

    /// The error-correction characters. The filing withholds their code, so they are never checked.
    pub const fn brackets(&self) -> Option<&'a [u8]> {
        self.brackets
    }

    /// Whether any character is in doubt.
    pub fn is_doubtful(&self) -> bool {
        self.symbols.iter().any(|symbol| symbol.is_doubtful)
    }

    pub(super) fn len(&self) -> usize {
        self.symbols.len()
    }

    pub(super) fn correct(&mut self, code: &mut impl FnMut(&mut [u8], &mut [bool], &[u8])) {
        let Some(brackets) = self.brackets else { return };
        let (mut text, mut doubts): (Vec<_, 10>, Vec<_, 10>) =
            self.symbols.iter().map(|symbol| (symbol.byte, symbol.is_doubtful)).unzip();
        code(&mut text, &mut doubts, brackets);
        let corrected = text.into_iter().zip(doubts);
        self.symbols = corrected.map(|(byte, is_doubtful)| Symbol { byte, is_doubtful }).collect();
    }

    /// Takes in a second copy, and tells whether that removed a doubt.
    pub(super) fn merge(&mut self, other: &Self) -> bool {
        let mut has_improved = false;
        for (own, other) in self.symbols.iter_mut().zip(&other.symbols) {
            if own.is_doubtful && !other.is_doubtful {
                (*own, has_improved) = (*other, true);
            } else if !other.is_doubtful && own.byte != other.byte {
                own.is_doubtful = true;
            }
        }
        has_improved
    }

    /// `None` if it is malformed, or its letter or point is in doubt.
    pub(super) fn span(&self) -> Option<Span> {
        let (letter, digits) = self.symbols.split_first().filter(|(it, _)| !it.is_doubtful)?;
        let point = digits.iter().position(|it| it.byte == b'.' && !it.is_doubtful)?;
        let (whole, decimals) = (&digits[..point], &digits[point + 1..]);
        if !(1..=3).contains(&whole.len()) || decimals.len() > 5 {
            return None;
        }
        let step = 10i32.pow(5 - decimals.len() as u32);
        let with_doubts_as = |guess| {
            let digit = |it: &Symbol| if it.is_doubtful { guess } else { it.byte };
            let text: Vec<u8, 10> = whole.iter().chain(decimals).map(digit).collect();
            number(&text).map(|value| value as i32 * step)
        };
        let (least, most) = (with_doubts_as(b'0')?, with_doubts_as(b'9')?);
        let (low, high) = match letter.byte {
            b'N' | b'E' => (least, most),
            b'S' | b'W' => (-most, -least),
            _ => return None,
        };
        Some(Span { is_latitude: b"NS".contains(&letter.byte), low, high, step })
    }
}

impl fmt::Display for Coordinate<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.symbols.iter().try_for_each(|symbol| {
            f.write_char(if symbol.byte.is_ascii_graphic() { symbol.byte.into() } else { '_' })?;
            f.write_str(if symbol.is_doubtful { "?" } else { "" })
        })
    }
}
