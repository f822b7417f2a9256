//! CAP alerts.

mod describe;

use std::borrow::Cow;

use serde::Serialize;
use serde_json::json;

use self::describe::chosen_infos;
use super::form::{Form, Review};
use crate::cap::{Alert, Document, Profile};
use crate::show::{Feature, Page, Properties};

#[derive(Serialize)]
pub(super) struct AlertJson<'a> {
    #[serde(flatten)]
    alert: &'a Alert<'a>,
    signature: Option<&'static str>,
}

impl<'a> From<&'a Document<'a>> for AlertJson<'a> {
    fn from(document: &'a Document<'a>) -> Self {
        let signature = (document.signatures().len() > 0).then_some("unverified");
        Self { alert: document.alert(), signature }
    }
}

impl Form for Document<'_> {
    fn json(&self) -> impl Serialize {
        AlertJson::from(self)
    }

    fn describe(&self, page: &mut Page<'_>) {
        describe::document(self, page);
    }

    fn label(&self) -> String {
        format!("alert {}", self.alert().identifier)
    }

    fn features(&self, languages: &[String], take: &mut dyn FnMut(Feature)) {
        let alert = self.alert();
        let of_alert = Properties::new(json!({
            "identifier": alert.identifier, "sender": alert.sender, "sent": alert.sent, "status": alert.status,
            "msgType": alert.msg_type, "scope": alert.scope, "is_test": alert.is_test(),
        }));
        for info in chosen_infos(alert, languages) {
            let of_info = of_alert.with(json!({
                "language": info.language(), "event": info.event, "headline": info.headline, "urgency": info.urgency,
                "severity": info.severity, "certainty": info.certainty, "expires": info.expires,
            }));
            for area in &info.areas {
                let properties = of_info.with(json!({"areaDesc": area.area_desc}));
                for polygon in &area.polygons {
                    take(Feature::polygon(polygon.points(), &properties));
                }
                area.circles.iter().for_each(|&circle| take(Feature::circle(circle, &properties)));
                if area.polygons.is_empty() && area.circles.is_empty() {
                    take(Feature::unlocated(&properties.with(json!({"geocode": area.geocodes}))));
                }
            }
        }
    }

    fn documents(&self) -> Vec<Cow<'_, [u8]>> {
        vec![self.standalone()]
    }

    fn review<'s>(&'s self, profile: Option<Profile>, review: &mut Review<'s>) {
        let start = review.findings.len();
        match profile {
            Some(profile) => review.findings.extend(self.check(profile)),
            None => review.findings.extend_from_slice(self.findings()),
        }
        review.sources.push((start..review.findings.len(), self));
    }
}
