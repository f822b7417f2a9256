//! A history's messages as CAP, written without the product.

use alertwire::{SignedDuration, Timestamp};

use crate::history::{Block, County, Gravity, History, Kind, Message, Nature};

pub(crate) fn time(minute: i64) -> Timestamp {
    "2031-03-04T12:00:00Z".parse::<Timestamp>().unwrap() + SignedDuration::from_mins(minute)
}

pub(crate) fn minute(at: Timestamp) -> i64 {
    at.duration_since(time(0)).as_mins()
}

pub(crate) fn code(county: County) -> String {
    format!("03299{}", 2 * county + 1)
}

/// The counties are squares in the open ocean.
pub(crate) fn centre(county: County) -> (f64, f64) {
    (30.5 + 2.0 * f64::from(county), -140.5)
}

pub(crate) fn xml(history: &History, message: &Message) -> String {
    let reference = |&index: &usize| {
        let earlier = &history.messages[index];
        format!("{},{},{}", sender(earlier), earlier.identifier(), date(earlier.sent))
    };
    let references = format!(
        "<references>{}</references>",
        Vec::from_iter(message.names.iter().map(reference)).join(" ")
    );
    let (msg_type, references) = match message.kind {
        Kind::Alert | Kind::Reissue => ("Alert", ""),
        Kind::Update => ("Update", &*references),
        Kind::Cancel(_) => ("Cancel", &*references),
    };
    let (status, scope) = match message.nature {
        Nature::Real | Nature::PublicTest => ("Actual", "Public</scope>"),
        Nature::Test => ("Test", "Public</scope>"),
        Nature::Draft => ("Draft", "Public</scope>"),
        Nature::Private => ("Actual", "Private</scope><addresses>desk</addresses>"),
    };
    let mut infos = String::new();
    for block in &message.blocks {
        infos
            .extend(block.languages.iter().map(|language| info(history, message, block, language)));
    }
    if let Kind::Cancel(counties) = &message.kind
        && !counties.is_empty()
    {
        infos = format!(
            "<info><category>Safety</category><event>Drill</event><urgency>Past</urgency>\
             <severity>Minor</severity><certainty>Observed</certainty>{}</info>",
            areas(history, counties),
        );
    }
    format!(
        "<alert xmlns='urn:oasis:names:tc:emergency:cap:1.2'><identifier>{}</identifier><sender>{}</sender>\
         <sent>{}</sent><status>{status}</status><msgType>{msg_type}</msgType><scope>{scope}{references}{infos}</alert>",
        message.identifier(),
        sender(message),
        date(message.sent),
    )
}

fn info(history: &History, message: &Message, block: &Block, language: &str) -> String {
    let text = format!("#{}#{language}# Fictitious", block.number);
    let (severity, handling) = match block.gravity {
        _ if message.nature == Nature::PublicTest => ("Severe", "WEA Test"),
        Gravity::National => ("Extreme", "Presidential"),
        Gravity::Extreme => ("Extreme", "Imminent Threat"),
        Gravity::Severe => ("Severe", "Imminent Threat"),
        Gravity::Filler => ("Minor", "Public Safety"),
    };
    let element = |name: &str, minute: Option<i64>| {
        minute.map(|it| format!("<{name}>{}</{name}>", date(it))).unwrap_or_default()
    };
    let parameters = [("EAS-ORG", "CIV"), ("WEAHandling", handling), ("CMAMtext", &text)];
    format!(
        "<info><language>{language}-US</language><category>Safety</category><event>Drill</event>\
         <urgency>Immediate</urgency><severity>{severity}</severity><certainty>Observed</certainty>\
         {}{}{}<headline>{text}</headline><description>{text}</description>{}{}</info>",
        pair("eventCode", "SAME", block.event),
        element("effective", block.effective),
        element("expires", block.expires),
        parameters.map(|(name, value)| pair("parameter", name, value)).concat(),
        areas(history, &block.counties),
    )
}

fn areas(history: &History, counties: &[County]) -> String {
    let area = |&county: &County| {
        let (north, east) = centre(county);
        let corners = [(-0.5, -0.5), (-0.5, 0.5), (0.5, 0.5), (0.5, -0.5), (-0.5, -0.5)];
        let ring = corners.map(|(up, right)| format!("{},{}", north + up, east + right)).join(" ");
        let polygon =
            if history.is_drawn { format!("<polygon>{ring}</polygon>") } else { String::new() };
        format!(
            "<area><areaDesc>County {county}</areaDesc>{polygon}{}</area>",
            pair("geocode", "SAME", &code(county))
        )
    };
    counties.iter().map(area).collect()
}

fn pair(element: &str, name: &str, value: &str) -> String {
    format!("<{element}><valueName>{name}</valueName><value>{value}</value></{element}>")
}

fn sender(message: &Message) -> String {
    format!("sender-{}@example.org", message.sender)
}

fn date(minute: i64) -> String {
    time(minute).strftime("%FT%T-00:00").to_string()
}
