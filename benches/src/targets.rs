//! The rows of the speed table, and what each must reach.

/// The name of alertwire's side in every benchmark group.
pub const OURS: &str = "alertwire";

/// What alertwire is timed against.
pub struct Peer {
    /// Its name in the benchmark group.
    pub id: &'static str,
    pub title: &'static str,
    /// `None` for a pair that is only there to inform.
    pub target: Option<Target>,
}

/// Both are the peer's time over ours.
#[derive(Clone, Copy)]
pub struct Target {
    pub floor: f64,
    pub goal: f64,
}

/// One benchmark group.
pub struct Work {
    pub id: &'static str,
    pub title: &'static str,
    pub peers: &'static [Peer],
}

const fn held(id: &'static str, title: &'static str, floor: f64, goal: f64) -> Peer {
    Peer { id, title, target: Some(Target { floor, goal }) }
}

const fn shown(id: &'static str, title: &'static str) -> Peer {
    Peer { id, title, target: None }
}

const fn work(id: &'static str, title: &'static str, peers: &'static [Peer]) -> Work {
    Work { id, title, peers }
}

const SECTION: &[Peer] = &[
    held("by-hand", "A hand-written slice walk", 0.8, 1.0),
    held("nom", "`nom`, with no allocation", 1.5, 3.0),
];
const REPEAT: &[Peer] = &[held("first", "Its first reception", 100.0, 500.0)];
const POLYGON: &[Peer] = &[held("geo", "`geo`, behind a bounding box", 0.8, 1.5)];
const SCAN: &[Peer] = &[held("read", "Reading the file and discarding it", 0.25, 1.0 / 1.5)];
const C_CALL: &[Peer] = &[shown("rust", "The same through Rust")];

#[rustfmt::skip]
pub const WORKS: &[Work] = &[
    work("section-1", "EAT-MH section, 1 entry", SECTION),
    work("section-1-tuning", "EAT-MH section, 1 entry and tuning", SECTION),
    work("section-127", "EAT-MH section, 127 entries", SECTION),
    work("section-127-tuning", "EAT-MH section, 127 entries and tuning", SECTION),
    work("fic-chunk", "FIC chunk, every field", &[shown("by-hand", "A hand-written slice walk")]),
    work("repeat-eat-mh-1", "A repeated EAT-MH of 1 alert, at a full receiver", REPEAT),
    work("repeat-eat-mh-64", "A repeated EAT-MH of 64 alerts, at a full receiver", REPEAT),
    work("repeat-aeat-1", "A repeated AEAT of 1 message, at a full receiver", REPEAT),
    work("repeat-aeat-64", "A repeated AEAT of 64 messages, at a full receiver", REPEAT),
    work("cap-read", "CAP bytes to typed alerts", &[
        held("roxmltree", "`roxmltree` building its tree", 1.4, 2.0),
        held("oasiscap", "`oasiscap`", 12.0, 25.0),
    ]),
    work("cap-tokens", "CAP through our tokenizer, with its checks", &[
        shown("quick-xml-bare", "`quick-xml`'s bare event loop"),
        shown("quick-xml-checking", "`quick-xml` with the checks that it has"),
    ]),
    work("cap-write", "Typed alerts to CAP", &[shown("oasiscap", "`oasiscap`")]),
    work("cap-to-air", "CAP to an EAT-MH on the air", &[held("deflate", "Deflating it alone", 0.5, 1.0 / 1.2)]),
    work("lls", "LLS datagram to typed AEAT", &[held("roxmltree", "`miniz_oxide` plus `roxmltree`", 0.95, 1.3)]),
    work("gsm7-decode", "7-bit pages in three languages, decoded", &[held("gsm7", "`gsm7`", 4.0, 10.0)]),
    work("gsm7-encode", "7-bit pages in three languages, encoded", &[held("gsm7", "`gsm7`", 8.0, 25.0)]),
    work("same", "SAME headers", &[held("sameplace", "`sameplace`", 8.0, 20.0)]),
    work("scte18", "SCTE 18 sections, CRC included", &[held("crc", "`mpeg2ts-reader`'s CRC alone", 3.0, 6.0)]),
    work("polygon-10", "Points in a polygon of 10 vertices", POLYGON),
    work("polygon-100", "Points in a polygon of 100 vertices", POLYGON),
    work("polygon-5000", "Points in a polygon of 5,000 vertices", POLYGON),
    work("scan-capture", "The alerts in a 1 GB capture", SCAN),
    work("scan-ts", "The alerts in a 1 GB transport stream", SCAN),
    work("c-call-1", "EAT-MH section through C, 1 entry", C_CALL),
    work("c-call-127", "EAT-MH section through C, 127 entries", C_CALL),
];
