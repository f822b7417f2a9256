//! Fictitious alerts of 4 March 2031, in a few words.

pub(crate) const HERE: &str = "032991";
pub(crate) const THERE: &str = "032993";

/// A time such as `13:05`, or on a later day `06T08:00`.
pub(crate) fn time(short: &str) -> String {
    format!("2031-03-{}{short}:00-00:00", if short.contains('T') { "" } else { "04T" })
}

pub(crate) fn pair(element: &str, name: &str, value: &str) -> String {
    format!("<{element}><valueName>{name}</valueName><value>{value}</value></{element}>")
}

pub(crate) fn county(code: &str) -> String {
    area(&pair("geocode", "SAME", code))
}

pub(crate) fn area(content: &str) -> String {
    format!("<area><areaDesc>Nowhere</areaDesc>{content}</area>")
}

#[derive(Clone)]
pub(crate) struct Block {
    pub(crate) words: &'static str,
    pub(crate) language: &'static str,
    pub(crate) event: String,
    pub(crate) severity: &'static str,
    pub(crate) response: &'static str,
    pub(crate) effective: Option<&'static str>,
    pub(crate) expires: Option<&'static str>,
    pub(crate) parameters: String,
    pub(crate) areas: String,
}

/// An extreme threat to [`HERE`] until 15:00.
pub(crate) fn block(words: &'static str, event: &str) -> Block {
    Block {
        words,
        language: "en-US",
        event: pair("eventCode", "SAME", event),
        severity: "Extreme",
        response: "Monitor",
        effective: None,
        expires: Some("15:00"),
        parameters: pair("parameter", "EAS-ORG", "CIV"),
        areas: county(HERE),
    }
}

pub(crate) fn shelter() -> Block {
    Block { severity: "Severe", ..block("Shelter", "SPW") }
}

pub(crate) fn evacuate() -> Block {
    block("Evacuate", "EVI")
}

impl Block {
    fn xml(&self) -> String {
        let Self { words, language, event, severity, response, parameters, areas, .. } = self;
        let element = |name: &str, at: Option<&str>| {
            at.map(|at| format!("<{name}>{}</{name}>", time(at))).unwrap_or_default()
        };
        format!(
            "<info><language>{language}</language><category>Safety</category><event>Fictitious drill</event>\
             <responseType>{response}</responseType><urgency>Immediate</urgency><severity>{severity}</severity>\
             <certainty>Observed</certainty>{event}{}{}<headline>{words}</headline>{parameters}{areas}</info>",
            element("effective", self.effective),
            element("expires", self.expires),
        )
    }
}

#[derive(Clone)]
pub(crate) struct Message {
    pub(crate) identifier: String,
    pub(crate) sent: &'static str,
    pub(crate) status: &'static str,
    pub(crate) scope: &'static str,
    pub(crate) msg_type: &'static str,
    pub(crate) references: Vec<String>,
    pub(crate) blocks: Vec<Block>,
}

/// Sent at 13:00.
pub(crate) fn alert(identifier: &str, blocks: impl Into<Vec<Block>>) -> Message {
    let (identifier, blocks) = (identifier.into(), blocks.into());
    Message {
        identifier,
        sent: "13:00",
        status: "Actual",
        scope: "Public",
        msg_type: "Alert",
        references: Vec::new(),
        blocks,
    }
}

pub(crate) fn update(
    sent: &'static str,
    earlier: &[&Message],
    blocks: impl Into<Vec<Block>>,
) -> Message {
    let reference =
        |it: &&Message| format!("drill@example.org,{},{}", it.identifier, time(it.sent));
    let references = earlier.iter().map(reference).collect();
    Message { sent, msg_type: "Update", references, ..alert(&format!("at-{sent}"), blocks) }
}

pub(crate) fn cancel(
    sent: &'static str,
    earlier: &[&Message],
    blocks: impl Into<Vec<Block>>,
) -> Message {
    Message { msg_type: "Cancel", ..update(sent, earlier, blocks) }
}

impl std::fmt::Display for Message {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Self { identifier, status, scope, msg_type, .. } = self;
        let references = match self.references.join(" ") {
            none if none.is_empty() => none,
            all => format!("<references>{all}</references>"),
        };
        writeln!(
            f,
            "<alert xmlns='urn:oasis:names:tc:emergency:cap:1.2'><identifier>{identifier}</identifier>\
             <sender>drill@example.org</sender><sent>{}</sent><status>{status}</status><msgType>{msg_type}</msgType>\
             <scope>{scope}</scope><code>IPAWSv1.0</code>{references}{}</alert>",
            time(self.sent),
            self.blocks.iter().map(Block::xml).collect::<String>(),
        )
    }
}
