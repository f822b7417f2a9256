//! The three equations of appendix C, which weigh a warning's worth against its annoyance.
//! The filing gives no constants, so the caller supplies them, in hours or in money.

/// Equation 1: the severity of events that come with a mean `frequency`.
pub fn severity(constant: f64, frequency: f64) -> f64 {
    constant / frequency
}

/// One message and its audience.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Incident {
    /// Its worth to each person concerned.
    pub importance: f64,
    /// Its cost to each other person reached.
    pub annoyance: f64,
    /// People concerned. No more count than are reached.
    pub concerned: f64,
    /// People reached.
    pub reached: f64,
}

impl Incident {
    /// Equation 2: the value of the message.
    pub fn value(&self) -> f64 {
        let concerned = self.concerned.min(self.reached);
        self.importance * concerned - self.annoyance * (self.reached - concerned)
    }
}

/// Equation 3: the value of a system over a year's incidents.
pub fn total(incidents: impl IntoIterator<Item = Incident>) -> f64 {
    incidents.into_iter().map(|incident| incident.value()).sum()
}
