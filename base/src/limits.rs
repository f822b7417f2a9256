/// Caps on what one input may cost. Past one, the error names it.
///
/// ```
/// let mut limits = alertwire_base::Limits::default();
/// limits.inflated_bytes = 64 * 1024;
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(default))]
#[non_exhaustive]
pub struct Limits {
    /// The size of one XML document, or of one alert in a feed or stream. 32 MiB.
    pub document_bytes: usize,
    /// How deep XML elements nest. 64.
    pub depth: usize,
    /// Elements in one XML document. 500,000.
    pub elements: usize,
    /// Attributes on one XML element, and namespace declarations in scope. 256.
    pub attributes: usize,
    /// Findings kept for one document. One more says how many were left out. 1,000.
    pub findings: usize,
    /// The inflated size of one message or table. 4 MiB.
    pub inflated_bytes: usize,
    /// What the typed form of one document may take, beyond three times the document's size. 32 KiB.
    pub typed_bytes: usize,
}

impl Limits {
    /// The defaults, for use in constants.
    pub const DEFAULT: Self = Self {
        document_bytes: 32 << 20,
        depth: 64,
        elements: 500_000,
        attributes: 256,
        findings: 1000,
        inflated_bytes: 4 << 20,
        typed_bytes: 32 << 10,
    };
}

impl Default for Limits {
    fn default() -> Self {
        Self::DEFAULT
    }
}
