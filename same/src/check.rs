//! A header against 47 CFR 11.31.

use alertwire_base::Place;
use alertwire_base::internal::is_event_code;

use crate::builder::is_sender;
use crate::frame::{LOCATION_LEN, MAX_LOCATIONS, SENDER_LEN, field};
use crate::{Finding, Header, Level, Lifetime};

impl Header<'_> {
    /// Reports each way in which the header departs from the rule.
    pub fn check(&self, mut report: impl FnMut(Finding)) {
        use Level::{Error, Note, Warning};
        let mut found = |level, code, name, at: usize, text| {
            report(Finding::new(level, code, Place::field(name).at_byte(self.offset + at), text));
        };
        let (body, frame) = (self.body, self.frame);
        if !self.has_marker {
            found(Warning, "same.marker", "ZCZC", 0, "the start marker is missing or damaged");
        }
        let originator = self.originator();
        if !originator.is_assigned() || !body[field::ORIGINATOR..].starts_with(&originator.0) {
            let text = "the originator is not EAS, CIV, WXR or PEP";
            found(Error, "same.originator", "ORG", field::ORIGINATOR, text);
        }
        if !is_event_code(&body[field::EVENT..][..3]) {
            found(Error, "same.event", "EEE", field::EVENT, "the event code is not three capitals");
        } else if !self.event().is_assigned() {
            let level = if self.event().name().is_some() { Note } else { Warning };
            let text = "the event code is not in the FCC's list";
            found(level, "same.event-unassigned", "EEE", field::EVENT, text);
        }
        for (index, location) in self.location_fields().enumerate() {
            let at = field::LOCATIONS + index * LOCATION_LEN;
            if index == MAX_LOCATIONS {
                found(Error, "same.location-count", "PSSCCC", at, "there are over 31 locations");
            }
            match location {
                None => found(Error, "same.location", "PSSCCC", at, "the code is not six digits"),
                Some(it) if (it.state(), it.county()) != (0, 0) && it.state_name().is_none() => {
                    let text = "no US state or body of water has this number";
                    found(Note, "same.state-unassigned", "PSSCCC", at, text);
                }
                Some(_) => {}
            }
        }
        if !self.lifetime().is_some_and(Lifetime::is_allowed) {
            let text = "the lifetime is not quarter hours up to an hour, or half hours beyond";
            found(Error, "same.purge", "TTTT", frame.lifetime, text);
        }
        if frame.sender - frame.time() != 8 {
            let text = "the time of issue is not seven characters";
            found(Error, "same.time-length", "JJJHHMM", frame.time(), text);
        } else if self.issue_time().is_none() {
            let text = "the time of issue is not a day, hour and minute";
            found(Error, "same.time-range", "JJJHHMM", frame.time(), text);
        }
        let sender = &body[frame.sender..frame.sender_end];
        if sender.len() != SENDER_LEN {
            let text = "the sender is not eight characters";
            found(Error, "same.sender-length", "LLLLLLLL", frame.sender, text);
        }
        if !is_sender(sender) {
            found(Error, "same.sender", "LLLLLLLL", frame.sender, "the sender holds a plus sign");
        }
        if !frame.is_closed {
            let text = "the closing dash is missing";
            found(Error, "same.no-final-dash", "LLLLLLLL", frame.sender_end, text);
        }
    }
}
