//! How the user's attention is called.

/// The sound and vibration that go with an alert.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "kebab-case")
)]
#[non_exhaustive]
pub enum Signal {
    /// The common attention signal and vibration: [`CADENCE`] and [`TONES_HZ`].
    Attention,
    /// The device's ordinary notification.
    Notification,
    /// Neither sound nor vibration.
    Silent,
}

/// One stretch of sound and vibration, and the pause after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pulse {
    /// Milliseconds on.
    pub on_ms: u16,
    /// Milliseconds off.
    pub off_ms: u16,
}

/// The pattern of both the tone (47 CFR 10.520) and the vibration (10.530). In the United States
/// it may be used for alerts only.
///
/// Provisional: "repeated twice" is read as two sequences in all, 10.5 seconds.
pub const CADENCE: [Pulse; 6] = {
    let (long, short) = (Pulse { on_ms: 2000, off_ms: 500 }, Pulse { on_ms: 1000, off_ms: 500 });
    [long, short, short, long, short, Pulse { off_ms: 0, ..short }]
};

/// The two frequencies that sound together. A monophonic device sounds only the second.
pub const TONES_HZ: [u16; 2] = [853, 960];
