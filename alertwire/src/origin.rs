//! Where in its input something was found.

use std::fmt;

use crate::Timestamp;
use crate::scte18::Band;

/// Where in its file something was found, and when.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Origin {
    /// Where it is.
    pub spot: Spot,
    /// When it was captured, if it comes from a capture.
    pub time: Option<Timestamp>,
}

impl From<Spot> for Origin {
    fn from(spot: Spot) -> Self {
        Self { spot, time: None }
    }
}

/// A place in a file. Lines and packets count from 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Spot {
    /// The file as a whole.
    #[default]
    File,
    /// A line of text.
    Line(usize),
    /// The unit that starts at this offset.
    Byte(u64),
    /// A packet of a capture.
    Packet(u64),
    /// A packet that holds a part of a transport stream, with the band that its PID stands for.
    TsPacket(u64, Band),
}

/// As a suffix to the file's name.
impl fmt::Display for Spot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::File | Self::Byte(0) => Ok(()),
            Self::Line(line) => write!(f, ", line {line}"),
            Self::Packet(number) | Self::TsPacket(number, _) => write!(f, ", packet {number}"),
            Self::Byte(offset) => write!(f, ", unit at byte {offset}"),
        }
    }
}
