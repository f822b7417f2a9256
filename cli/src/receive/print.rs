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
    let mut json = json!(event);
    if let Event::Present { warning, .. } | Event::Update { warning, .. } = event {
        json["carrier"] = json!(warning.carrier);
        json["text"] = json!(warning.text_for(languages));
        json["texts"] = json!(Vec::from_iter(warning.texts_for(languages)));
    }
    json["time"] = json!(now);
    json
}

fn text(event: &Event, now: Timestamp, languages: &[String]) -> String {
    let mut page = Page::new(languages);
    let (summary, warning) = match event {
        Event::Present { id, warning, .. } => {
            (format!("present  #{} from {}", id.0, warning.carrier), Some(warning))
        }
        Event::Update { id, warning, .. } => {
            (format!("update   #{} from {}", id.0, warning.carrier), Some(warning))
        }
        Event::Withdraw { id, reason, .. } => (format!("withdraw #{}: {reason}", id.0), None),
        Event::Wake { carrier, ensembles, .. } if !ensembles.is_empty() => {
            (format!("wake     for {carrier}, ensembles {}", json!(ensembles)), None)
        }
        Event::Files { carrier, nrt_service_id, .. } => {
            (format!("files    from {carrier}: NRT service {nrt_service_id}"), None)
        }
        Event::EndOfMessage { id, .. } => (format!("end      of message #{}", id.0), None),
        Event::Wake { carrier, .. } => (format!("wake     for {carrier}"), None),
        Event::Tune { tuning, .. } => (format!("tune     to {}", json!(tuning)), None),
        Event::Suppress { carrier, reason, .. } => {
            (format!("suppress from {carrier}: {reason}"), None)
        }
        other => (format!("{other:?}"), None),
    };
    page.line(format_args!("{now:.0}  {summary}"));
    warning.into_iter().for_each(|warning| describe(warning, &mut page));
    page.finish() + if warning.is_some() { "\n" } else { "" }
}

fn describe(warning: &Warning, page: &mut Page<'_>) {
    let marks = [
        warning.is_test.then_some("[TEST] "),
        warning.is_all_clear.then_some("[ALL CLEAR] "),
        (!warning.is_complete).then_some("[INCOMPLETE] "),
    ];
    let marks: String = marks.into_iter().flatten().collect();
    let mut texts = warning.texts_for(page.languages);
    let first = texts.next();
    let title = first
        .and_then(|it| it.title.as_ref())
        .or(warning.event.as_ref())
        .or(warning.event_code.as_ref());
    let titled = [(title, first)].into_iter().chain(texts.map(|it| (it.title.as_ref(), Some(it))));
    for (title, text) in titled {
        page.title(format_args!("  {marks}{}", title.map_or("Warning", |it| it)));
        for words in text.into_iter().flat_map(|it| [&it.body, &it.instruction]).flatten() {
            page.paragraph(words);
        }
    }
    let area = if warning.area.descriptions.is_empty() {
        &warning.area.codes
    } else {
        &warning.area.descriptions
    };
    page.list("Area", area)
        .optional("From", warning.sender.as_ref())
        .optional("Onset", warning.onset)
        .optional("Ends", warning.event_end)
        .optional("Expires", warning.expires)
        .optional("Files", warning.nrt_service_id.map(|id| format!("NRT service {id}")));
}
