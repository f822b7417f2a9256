//! A receiver's events.

use serde::Serialize;
use serde_json::json;

use super::page::{Page, Text};
use crate::Timestamp;
use crate::receiver::Event;
use crate::warning::{self, Carrier, Warning};

/// An event at the time `now`, with the texts of its warning that suit the reader's languages.
pub fn event_json<'a>(
    event: &'a Event,
    now: Timestamp,
    languages: &'a [String],
) -> impl Serialize + 'a {
    #[derive(Serialize)]
    struct Line<'a> {
        #[serde(flatten)]
        event: &'a Event,
        #[serde(flatten)]
        shown: Option<Shown<'a>>,
        time: Timestamp,
    }

    #[derive(Serialize)]
    struct Shown<'a> {
        carrier: Carrier,
        text: Option<&'a warning::Text>,
        texts: Vec<&'a warning::Text>,
    }

    let shown = match event {
        Event::Present { warning, .. } | Event::Update { warning, .. } => Some(Shown {
            carrier: warning.carrier,
            text: warning.text_for(languages),
            texts: warning.texts_for(languages).collect(),
        }),
        _ => None,
    };
    Line { event, shown, time: now }
}

/// An event at the time `now`, and its warning as the reader would be shown it.
pub fn event_text(event: &Event, now: Timestamp, languages: &[String]) -> Text {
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
    };
    page.line(format_args!("{now:.0}  {summary}"));
    warning.into_iter().for_each(|warning| describe(warning, &mut page));
    if warning.is_some() { page.finish_block() } else { page.finish() }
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
