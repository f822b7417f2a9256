use alertwire_cap::{Alert, Group, MsgType, Severity, Status, Urgency};

use crate::convert::Error;

/// What a station decides for itself (the guide, §7.1 and §7.2). A closure is one too.
pub trait Policy {
    /// How the alert goes out, or why it does not.
    fn decide(&self, alert: &Alert<'_>) -> Result<Decision, Error>;

    /// How one of its groups does. By default, as the whole alert.
    fn decide_group(&self, alert: &Alert<'_>, _group: &Group<'_>) -> Result<Decision, Error> {
        self.decide(alert)
    }
}

impl<F: Fn(&Alert<'_>) -> Result<Decision, Error>> Policy for F {
    fn decide(&self, alert: &Alert<'_>) -> Result<Decision, Error> {
        self(alert)
    }
}

/// How an alert goes out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Decision {
    /// From 0 to 4.
    pub priority: u8,
    /// Whether to wake receivers.
    pub wakeup: bool,
    /// Whether to mark it as a test: with a test's event code, and `TEST:` before each text.
    pub is_test: bool,
    /// Whether a Cancel that has a text goes out as an update, so that viewers can read why.
    pub cancel_as_update: bool,
}

/// Our own policy.
///
/// | Priority | For |
/// |---|---|
/// | 4 | National and broadcast-immediate alerts, and an Extreme, Immediate threat |
/// | 3 | Any other imminent threat |
/// | 2 | Moderate severity or worse, or unknown, unless it lies in the future or the past |
/// | 1 | The rest, an all-clear, and a Cancel that goes out as an update |
/// | 0 | Tests |
///
/// A public alert of priority 4 wakes receivers. Required weekly and monthly tests are refused, for
/// the station to log.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct DefaultPolicy {
    /// Whether to send required tests, and messages of status Test and Exercise, marked as tests.
    pub send_tests: bool,
    /// See [`Decision::cancel_as_update`].
    pub cancel_as_update: bool,
}

impl Policy for DefaultPolicy {
    fn decide(&self, alert: &Alert<'_>) -> Result<Decision, Error> {
        self.decision(alert, alert.reading().groups().iter().map(priority).max().unwrap_or(1))
    }

    fn decide_group(&self, alert: &Alert<'_>, group: &Group<'_>) -> Result<Decision, Error> {
        self.decision(alert, priority(group))
    }
}

impl DefaultPolicy {
    fn decision(&self, alert: &Alert<'_>, priority: u8) -> Result<Decision, Error> {
        let is_required_test =
            alert.infos.iter().any(|info| matches!(info.ipaws().same_event(), Some("RWT" | "RMT")));
        if is_required_test && !self.send_tests {
            return Err(Error::refused("it is a required test, which is logged and not sent"));
        }
        let is_test = alert.is_test() && (self.send_tests || alert.status == Status::Actual);
        let priority = match alert.msg_type {
            _ if is_test => 0,
            MsgType::Cancel => 1,
            _ => priority,
        };
        let wakeup = priority == 4 && alert.is_public();
        Ok(Decision { priority, wakeup, is_test, cancel_as_update: self.cancel_as_update })
    }
}

fn priority(group: &Group<'_>) -> u8 {
    let lead = group.lead();
    match (&lead.severity, &lead.urgency) {
        _ if group.is_all_clear() => 1,
        _ if group.is_national() || group.infos().iter().any(|it| it.broadcast_immediately()) => 4,
        (Severity::Extreme, Urgency::Immediate) if lead.ipaws().is_imminent_threat() => 4,
        _ if lead.ipaws().is_imminent_threat() => 3,
        (Severity::Minor, _) | (_, Urgency::Future | Urgency::Past) => 1,
        _ => 2,
    }
}
