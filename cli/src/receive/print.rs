use alertwire::receiver::Event;
use alertwire::warning::Warning;
use alertwire::{Suppression, Timestamp};
use serde_json::{Value, json};

use crate::output::{Console, Page};

/// A broadcast is mostly repeats, which are not worth a person's attention or a write to disk.
pub(super) const fn is_repeat(event: &Event) -> bool {
    matches!(event, Event::Suppress { reason: Suppression::Duplicate, .. })
}

pub(super) fn event(
    event: &Event,
    now: Timestamp,
    languages: &[String],
    as_json: bool,
    console: &mut Console,
) {
    if as_json {
        console.write_json(&json(event, now, languages), "\n");
    } else if !is_repeat(event) {
        console.write_text(&text(event, now, languages));
    }
}

fn json(event: &Event, now: Timestamp, languages: &[String]) -> Value {
    let shown = |name, id, warning: &Warning| json!({"event": name, "id": id, "carrier": warning.carrier, "text": warning.text_for(languages), "warning": warning});
    let mut json = match event {
        Event::Present { id, warning } => shown("present", id, warning),
        Event::Update { id, warning } => shown("update", id, warning),
        Event::Withdraw { id, reason } => json!({"event": "withdraw", "id": id, "reason": reason}),
        Event::Wake { carrier } => json!({"event": "wake", "carrier": carrier}),
        Event::Tune { tuning } => json!({"event": "tune", "tuning": tuning}),
        Event::Suppress { carrier, reason } => {
            json!({"event": "suppress", "carrier": carrier, "reason": reason})
        }
        _ => json!({"event": "other"}),
    };
    json["time"] = json!(now);
    json
}

fn text(event: &Event, now: Timestamp, languages: &[String]) -> String {
    let mut page = Page::new(languages);
    let (summary, warning) = match event {
        Event::Present { id, warning } => {
            (format!("present  #{} from {}", id.0, warning.carrier), Some(warning))
        }
        Event::Update { id, warning } => {
            (format!("update   #{} from {}", id.0, warning.carrier), Some(warning))
        }
        Event::Withdraw { id, reason } => (format!("withdraw #{}: {reason}", id.0), None),
        Event::Wake { carrier } => (format!("wake     for {carrier}"), None),
        Event::Tune { tuning } => (format!("tune     to {}", json!(tuning)), None),
        Event::Suppress { carrier, reason } => (format!("suppress from {carrier}: {reason}"), None),
        other => (format!("{other:?}"), None),
    };
    page.line(format_args!("{now:.0}  {summary}"));
    warning.into_iter().for_each(|warning| describe(warning, &mut page));
    page.finish() + if warning.is_some() { "\n" } else { "" }
}

fn describe(warning: &Warning, page: &mut Page<'_>) {
    let text = warning.text_for(page.languages);
    let title = text
        .and_then(|it| it.title.as_ref())
        .or(warning.event.as_ref())
        .or(warning.event_code.as_ref());
    let marks =
        [warning.is_test.then_some("[TEST] "), (!warning.is_complete).then_some("[INCOMPLETE] ")];
    page.title(format_args!(
        "  {}{}",
        marks.into_iter().flatten().collect::<String>(),
        title.map_or("Warning", |it| it)
    ));
    for words in text.into_iter().flat_map(|it| [&it.body, &it.instruction]).flatten() {
        page.paragraph(words);
    }
    let area = if warning.area.descriptions.is_empty() {
        &warning.area.codes
    } else {
        &warning.area.descriptions
    };
    page.list("Area", area)
        .optional("From", warning.sender.as_ref())
        .optional("Expires", warning.expires);
}
