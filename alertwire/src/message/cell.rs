//! Cell broadcast messages on GSM, UMTS, LTE and NR.

use serde::Serialize;
use serde_json::json;

use super::form::Form;
use super::wac::AreaJson;
use crate::Finding;
use crate::cmas::{Class, Header, Message, Purpose, Scope};
use crate::show::{Feature, Page, Properties, count};

impl Form for Message<'_> {
    fn json(&self) -> impl Serialize {
        let Header { id, serial, dcs } = self.header();
        let mut json = json!({
            "message_id": id, "serial": serial, "dcs": dcs, "language": self.language().map(|it| it.to_string()),
            "text": self.has_text().then(|| self.text().to_string()), "complete": self.is_complete(),
            "class": id.purpose().to_string(), "is_test": id.is_test(), "geo_scope": serial.scope() as u8,
            "message_code": serial.message_code(), "update_number": serial.update_number(),
            "total_pages": self.page_count(), "alphabet": dcs.alphabet().to_string(), "area": self.area().map(AreaJson::from),
            "severity": null, "urgency": null, "certainty": null,
            "user_data_header": null, "trigger": null, "data": null,
        });
        if let Some(Class::ImminentThreat(threat)) = id.class() {
            json["severity"] = format!("{:?}", threat.severity).into();
            json["urgency"] = format!("{:?}", threat.urgency).into();
            json["certainty"] = format!("{:?}", threat.certainty).into();
        }
        if let Some(Ok(Some(header))) = self.pages().next().map(|page| page.user_data_header()) {
            json["user_data_header"] = hex::encode(header).into();
        }
        if let Some(Ok(trigger)) = self.trigger() {
            let references: Vec<_> = trigger
                .references()
                .map(|(id, serial)| json!({"message_id": id, "serial": serial}))
                .collect();
            json["trigger"] = json!({"type": trigger.trigger_type(), "references": references});
        } else if !self.has_text() || dcs.alphabet() == crate::cmas::Alphabet::EightBit {
            json["data"] =
                self.pages().map(|page| hex::encode(page.bytes())).collect::<String>().into();
        }
        json
    }

    fn describe(&self, page: &mut Page<'_>) {
        let Header { id, serial, dcs } = self.header();
        let flag = |is_so: bool, word: &'static str| if is_so { word } else { "" };
        page.title(format_args!(
            "{}{}{}",
            flag(id.is_test(), "[TEST] "),
            flag(!self.is_complete(), "[INCOMPLETE] "),
            id.purpose()
        ));
        match self.trigger() {
            Some(Ok(trigger)) => {
                let references = trigger
                    .references()
                    .map(|(id, serial)| format!("{} serial {:#06X}", id.0, serial.0));
                page.list(
                    if trigger.shares_area() { "Check jointly" } else { "Check again" },
                    references,
                )
            }
            None if self.has_text() => page.paragraph(&self.text().to_string()),
            _ => page.list("Bytes", self.pages().map(|page| hex::encode(page.bytes()))),
        };
        if let Some(Class::ImminentThreat(it)) = id.class() {
            page.field(
                "Threat",
                format_args!(
                    "{:?} severity, {:?} urgency, {:?} certainty",
                    it.severity, it.urgency, it.certainty
                ),
            );
        }
        self.area().inspect(|area| AreaJson::from(*area).fields(page));
        let track = flag(
            matches!(id.purpose(), Purpose::Cmas { additional_language: true, .. }),
            " (an additional language)",
        );
        let scope = match serial.scope() {
            Scope::CellImmediate | Scope::Cell => "one cell",
            Scope::Network => "the whole network",
            Scope::Area => "one tracking area",
        };
        page.optional("Language", self.language().map(|language| format!("{language}{track}")))
            .field("Identifier", id.0)
            .field(
                "Serial",
                format_args!(
                    "{:#06X}: code {}, update {}, unique in {scope}",
                    serial.0,
                    serial.message_code(),
                    serial.update_number()
                ),
            )
            .field(
                "Coding",
                format_args!(
                    "{} (scheme {:#04X}) on {}",
                    dcs.alphabet(),
                    dcs.0,
                    count(self.page_count().into(), "page")
                ),
            );
    }

    fn label(&self) -> String {
        format!("message {}, serial {:#06X}", self.header().id.0, self.header().serial.0)
    }

    fn features(&self, _languages: &[String], take: &mut dyn FnMut(Feature)) {
        let Header { id, serial, .. } = self.header();
        let properties = json!({"message_id": id, "serial": serial, "is_test": id.is_test(), "text": self.text().to_string()});
        if let Some(area) = self.area() {
            AreaJson::from(area).features(&Properties::new(properties)).for_each(take);
        }
    }

    fn is_loss(&self, finding: &Finding) -> bool {
        finding.code() == "cbs.damaged"
    }
}
