/// A 64-bit digest (FNV-1a) that stands for a message in a fixed space.
///
/// It is the same on every platform and in every release, so it can be saved. It is no defence
/// against forgery.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
pub struct Fingerprint(u64);

impl Fingerprint {
    #[cfg(feature = "alloc")]
    pub(crate) const FIRST: Self = Self(0);

    /// The fingerprint of `bytes`.
    pub fn of(bytes: impl AsRef<[u8]>) -> Self {
        Self(0xCBF2_9CE4_8422_2325).mix(bytes.as_ref())
    }

    /// The fingerprint of what this one stands for, then `bytes` as a field of their own.
    #[must_use]
    pub fn and(self, bytes: impl AsRef<[u8]>) -> Self {
        let bytes = bytes.as_ref();
        self.mix(&(bytes.len() as u32).to_be_bytes()).mix(bytes)
    }

    /// The digest as a number.
    pub const fn get(self) -> u64 {
        self.0
    }

    fn mix(self, bytes: &[u8]) -> Self {
        let step = |hash: u64, byte: &u8| (hash ^ u64::from(*byte)).wrapping_mul(0x100_0000_01B3);
        Self(bytes.iter().fold(self.0, step))
    }
}
