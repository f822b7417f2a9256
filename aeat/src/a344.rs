//! The alerting messages between a receiver and a broadcaster application (A/344), in JSON-RPC.
//!
//! The 2019 generation is provisional: it is known from other implementations, not from the
//! standard. Companion devices use some of the same messages; nothing else of A/338 is here.
//!
//! ```
//! use alertwire_aeat::a344::{AlertingType, Generation, Kind, Message};
//!
//! let json = r#"{"jsonrpc":"2.0","method":"org.atsc.query.alerting","params":{"alertingTypes":["AEAT"]},"id":7}"#;
//! let query = Message::parse(json)?;
//! assert_eq!((query.generation, query.kind), (Generation::Inline, Kind::Query));
//! assert!(query.asks_for(&AlertingType::Aeat) && !query.asks_for(&AlertingType::Osn));
//! assert_eq!(query.reply([]).to_json()?, r#"{"jsonrpc":"2.0","result":{"alertList":[]},"id":7}"#);
//! # Ok::<(), alertwire_aeat::Error>(())
//! ```

use alertwire_base::{Finding, Level, Place, Timestamp};
use alertwire_xml::{DateTime, Enumeration, Error, ErrorKind, enumeration, excerpt};
use serde_json::{Value, json};

use crate::HandOver;

const CHANGE: &str = "alertingChange";
const NOTIFY: &str = "org.atsc.notify";
const REQUESTS: [(&str, Generation, Kind); 6] = [
    ("org.atsc.query.alertingUrl", Generation::ByUrl, Kind::Query),
    ("org.atsc.subscribeAlertingChange", Generation::ByUrl, Kind::Subscribe),
    ("org.atsc.unsubscribeAlertingChange", Generation::ByUrl, Kind::Unsubscribe),
    ("org.atsc.query.alerting", Generation::Inline, Kind::Query),
    ("org.atsc.subscribe", Generation::Inline, Kind::Subscribe),
    ("org.atsc.unsubscribe", Generation::Inline, Kind::Unsubscribe),
];

enumeration! {
    /// Which table.
    AlertingType {
        /// The emergency information.
        Aeat = "AEAT",
        /// The on-screen notification.
        Osn = "OSN",
    }
}

/// The two forms of the API, which do not mix.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Generation {
    /// 2017: the application fetches each table from a URL.
    ByUrl,
    /// From 2019: each table is in the message.
    Inline,
}

/// What a message does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// The application asks for the tables.
    Query,
    /// It asks to be told of changes.
    Subscribe,
    /// It asks to be told no more.
    Unsubscribe,
    /// The receiver answers a query.
    Answer,
    /// It confirms a subscription, or its end.
    Confirmation,
    /// It tells of a change.
    Notification,
}

/// One table in a message.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Item {
    /// Which table.
    pub alerting_type: AlertingType,
    /// Its URL or its XML, as the generation has it.
    pub content: String,
    /// When it was received. An on-screen notification needs this, since its time runs from it.
    pub receive_time: Option<Timestamp>,
    /// The ids of the messages that the receiver filtered out. They are read as strings or as
    /// objects with an `aeaId`, and written as strings.
    pub filtered: Vec<String>,
}

impl Item {
    /// A table by its URL or its XML.
    pub fn new(alerting_type: AlertingType, content: impl Into<String>) -> Self {
        Self { alerting_type, content: content.into(), receive_time: None, filtered: Vec::new() }
    }

    /// What the receiver hands over, inline. The one list holds both what it filtered out and what
    /// it has presented, so that the application shows neither unasked.
    pub fn inline(table: &HandOver) -> Result<Self, Error> {
        let filtered = table.filtered.iter().chain(&table.presented).cloned().collect();
        Ok(Self { filtered, ..Self::new(AlertingType::Aeat, table.unchecked_xml()?) })
    }
}

/// One JSON-RPC message.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Message {
    /// Its form.
    pub generation: Generation,
    /// What it does.
    pub kind: Kind,
    /// The request's id as JSON text; a notification has none.
    pub id: Option<String>,
    /// The tables that a request names.
    pub types: Vec<AlertingType>,
    /// The tables in an answer or a notification.
    pub items: Vec<Item>,
}

impl Message {
    /// A request, for both tables unless [`types`](Self::types) is set.
    pub fn request(generation: Generation, kind: Kind, id: u64) -> Self {
        Self { generation, kind, id: Some(id.to_string()), types: Vec::new(), items: Vec::new() }
    }

    /// A notification of these tables.
    pub fn notification(generation: Generation, items: impl IntoIterator<Item = Item>) -> Self {
        Self {
            generation,
            kind: Kind::Notification,
            id: None,
            types: Vec::new(),
            items: items.into_iter().collect(),
        }
    }

    /// Whether this request is for that table.
    pub fn asks_for(&self, table: &AlertingType) -> bool {
        self.types.is_empty() || self.types.contains(table)
    }

    /// The reply to this request. For a query, it holds those of `items` that were asked for.
    #[must_use]
    pub fn reply(&self, items: impl IntoIterator<Item = Item>) -> Self {
        let kind = if self.kind == Kind::Query { Kind::Answer } else { Kind::Confirmation };
        let items =
            items.into_iter().filter(|it| kind == Kind::Answer && self.asks_for(&it.alerting_type));
        Self { kind, id: self.id.clone(), ..Self::notification(self.generation, items) }
    }

    /// Reads a message.
    pub fn parse(json: &str) -> Result<Self, Error> {
        let root: Value = serde_json::from_str(json)
            .map_err(|error| Error::new(ErrorKind::Malformed, "", error.to_string()))?;
        if root.is_array() {
            return Err(other("", "is a batch; read each of its messages".into()));
        }
        let body = root.get("params").unwrap_or(&root["result"]);
        let list = [Generation::Inline, Generation::ByUrl]
            .into_iter()
            .find_map(|it| Some((it, body[it.keys().0].as_array()?)));
        let names_change =
            body["msgType"] == CHANGE || array(&body["msgType"]).any(|it| it == CHANGE);
        let (generation, kind) = match (root["method"].as_str(), list) {
            (Some(NOTIFY), Some((generation, _))) => (generation, Kind::Notification),
            (Some(NOTIFY), None) => {
                return Err(other("params", "has neither an alertList nor a urlList".into()));
            }
            (Some(method), _) => {
                let request = REQUESTS.iter().find(|it| it.0 == method).map(|it| (it.1, it.2));
                let is_alerting = |it: &(Generation, Kind)| {
                    it.0 == Generation::ByUrl || it.1 == Kind::Query || names_change
                };
                request.filter(is_alerting).ok_or_else(|| {
                    other("method", format!("{} is not about alerts here", excerpt(method)))
                })?
            }
            (None, Some((generation, _))) => (generation, Kind::Answer),
            (None, None) if names_change => (Generation::Inline, Kind::Confirmation),
            (None, None) if *body == json!({}) => (Generation::ByUrl, Kind::Confirmation),
            (None, None) if root.get("error").is_some() => {
                let (code, text) = (&root["error"]["code"], root["error"]["message"].as_str());
                let (code, text) =
                    (code.as_i64().unwrap_or_default(), excerpt(text.unwrap_or_default()));
                return Err(other(
                    "",
                    format!("is an error response, with code {code} and message {text}"),
                ));
            }
            (None, None) => {
                return Err(other("result", "has neither a method nor a list of alerts".into()));
            }
        };
        Ok(Self {
            generation,
            kind,
            id: root.get("id").map(Value::to_string),
            types: array(&body["alertingTypes"]).map(alerting_type).collect(),
            items: list
                .into_iter()
                .flat_map(|it| it.1)
                .map(|it| item(it, generation))
                .collect::<Result<_, _>>()?,
        })
    }

    /// What JSON-RPC 2.0 has against a message that [`parse`](Self::parse) took.
    pub fn check(json: &str) -> Vec<Finding> {
        let Ok(root) = serde_json::from_str::<Value>(json) else { return Vec::new() };
        let has = |key: &str| root.get(key).is_some();
        let (is_call, is_notification) = (has("method"), root["method"] == NOTIFY);
        let has_odd_id = !matches!(root["id"], Value::Null | Value::Number(_) | Value::String(_));
        let rules = [
            (root["jsonrpc"] != "2.0", "a344.version", "jsonrpc", "the version must be \"2.0\""),
            (
                has("result") && has("error"),
                "a344.result-and-error",
                "error",
                "a response has a result or an error, not both",
            ),
            (
                is_call && (has("result") || has("error")),
                "a344.call-and-response",
                "method",
                "a call has no result and no error",
            ),
            (
                !is_notification && !has("id"),
                "a344.id",
                "id",
                "a request and its response need an id",
            ),
            (has_odd_id, "a344.id", "id", "an id is a string, a number or null"),
        ];
        let broken = rules.into_iter().filter(|&(is_broken, ..)| is_broken);
        broken.map(|(_, code, key, text)| Finding::new(Level::Error, code, key, text)).collect()
    }

    /// Writes the message.
    pub fn to_json(&self) -> Result<String, Error> {
        let (list_key, content_key) = self.generation.keys();
        let item = |item: &Item| {
            let mut json =
                json!({"alertingType": item.alerting_type.as_str(), content_key: item.content});
            match item.receive_time {
                Some(time) => json["receiveTime"] = time.to_string().into(),
                None if item.alerting_type == AlertingType::Osn => {
                    return Err(invalid("receiveTime", "an OSN needs one"));
                }
                None => {}
            }
            match (item.filtered.is_empty(), self.generation) {
                (true, _) => {}
                (false, Generation::Inline) => json["filteredEventList"] = json!(item.filtered),
                (false, Generation::ByUrl) => {
                    return Err(invalid("filteredEventList", "the 2017 form has none"));
                }
            }
            Ok(json)
        };
        let items = self.items.iter().map(item).collect::<Result<Vec<_>, _>>()?;
        let types: Vec<_> = self.types.iter().map(AlertingType::as_str).collect();
        let body = match (self.kind, self.generation) {
            (Kind::Notification, _) => json!({"msgType": CHANGE, list_key: items}),
            (Kind::Answer, _) => json!({list_key: items}),
            (Kind::Confirmation, Generation::ByUrl) => json!({}),
            (Kind::Query, _) | (_, Generation::ByUrl) => json!({"alertingTypes": types}),
            (_, Generation::Inline) => json!({"msgType": [CHANGE]}),
        };
        let request = REQUESTS.iter().find(|it| (it.1, it.2) == (self.generation, self.kind));
        let mut root =
            match request.map(|it| it.0).or((self.kind == Kind::Notification).then_some(NOTIFY)) {
                Some(method) => json!({"jsonrpc": "2.0", "method": method, "params": body}),
                None => json!({"jsonrpc": "2.0", "result": body}),
            };
        if self.kind != Kind::Notification {
            let id = self.id.as_deref().and_then(|id| id.parse::<Value>().ok());
            root["id"] = id.ok_or_else(|| invalid("id", "a request and its reply need one"))?;
        }
        Ok(root.to_string())
    }
}

impl Generation {
    /// The keys of the list, and of each item's content.
    const fn keys(self) -> (&'static str, &'static str) {
        match self {
            Self::ByUrl => ("urlList", "alertingUrl"),
            Self::Inline => ("alertList", "alertingFragment"),
        }
    }
}

fn item(json: &Value, generation: Generation) -> Result<Item, Error> {
    let key = generation.keys().1;
    let content =
        json[key].as_str().ok_or_else(|| invalid(key, "is missing, or is not a string"))?;
    let id = |it: &Value| it.as_str().or(it["aeaId"].as_str()).map(String::from);
    Ok(Item {
        receive_time: json["receiveTime"]
            .as_str()
            .and_then(DateTime::parse_lenient)
            .map(|it| it.0.timestamp()),
        filtered: array(&json["filteredEventList"]).filter_map(id).collect(),
        ..Item::new(
            alerting_type(&json["alertingType"]),
            if generation == Generation::ByUrl { content.trim() } else { content },
        )
    })
}

fn alerting_type(json: &Value) -> AlertingType {
    AlertingType::of(json.as_str().unwrap_or_default())
}

fn array(json: &Value) -> impl Iterator<Item = &Value> {
    json.as_array().into_iter().flatten()
}

fn other(key: &'static str, text: String) -> Error {
    Error::new(ErrorKind::WrongDocument, Place::field(key), text)
}

fn invalid(key: &'static str, text: &str) -> Error {
    Error::new(ErrorKind::Invalid, key, text)
}
