use alertwire_base::geo::Polygon;
use alertwire_cap::{Certainty, ResponseType, Severity, Urgency};
use alertwire_cmas::wac::Element;
use alertwire_cmas::{self as cmas, Class, Message, cdma, etws};
use alertwire_xml::Enumeration;

use super::{Importance, Text, Warning, filled};

impl Warning {
    pub(super) fn fill_from_cell(&mut self, message: &Message<'_>) {
        let id = message.header().id;
        let body = filled(message.text().to_string()).filter(|_| message.has_text());
        let language = message.language().map(|it| it.to_string());
        self.texts.extend(body.is_some().then(|| Text { language, body, ..Text::default() }));
        self.event =
            Some(id.class().map_or_else(|| id.purpose().to_string(), |class| class.name().into()));
        (self.is_test, self.is_complete) = (id.is_test(), message.is_complete());
        self.importance.is_national = id.class() == Some(Class::National);
        if let Some(Class::ImminentThreat(threat)) = id.class() {
            self.fill_from_levels(
                [
                    threat.severity == cmas::Severity::Severe,
                    threat.urgency == cmas::Urgency::Expected,
                    threat.certainty == cmas::Certainty::Likely,
                ]
                .map(u8::from),
            );
        }
        for element in message.area().iter().flat_map(|area| area.elements()).flatten() {
            match element {
                Element::Polygon(points) => self.area.polygons.push(Polygon::closed(points)),
                Element::Circle(circle) => self.area.circles.push(circle),
                _ => {}
            }
        }
    }

    pub(super) fn fill_from_etws(&mut self, primary: etws::Warning, message: &Message<'_>) {
        self.event = Some(primary.warning_type.description().into());
        (self.is_test, self.is_silent) = (message.is_test(), !primary.user_alert);
    }

    /// The message's identifier only stands in for the category, so levels come from the bytes.
    pub(super) fn fill_from_cdma(&mut self, bytes: &[u8], message: &Message<'_>) {
        self.fill_from_cell(message);
        self.importance =
            Importance { is_national: self.importance.is_national, ..Importance::default() };
        let Ok(alert) = cdma::Alert::parse(bytes) else { return };
        self.expires = alert.handling.and_then(|it| it.expires());
        let Some(details) = alert.details else { return };
        self.fill_from_levels([details.severity, details.urgency, details.certainty]);
        let response = cdma::Details::RESPONSE_TYPES.get(usize::from(details.response_type));
        self.response_types.extend(response.map(|word| ResponseType::of(word)));
    }

    /// Cell broadcast has the two highest values of each, as 0 and 1.
    fn fill_from_levels(&mut self, [severity, urgency, certainty]: [u8; 3]) {
        self.importance.severity =
            [Severity::Extreme, Severity::Severe].get(usize::from(severity)).cloned();
        self.importance.urgency =
            [Urgency::Immediate, Urgency::Expected].get(usize::from(urgency)).cloned();
        self.importance.certainty =
            [Certainty::Observed, Certainty::Likely].get(usize::from(certainty)).cloned();
    }
}
