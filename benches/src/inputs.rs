//! What the benchmarks are timed on.

use std::ops::Range;
use std::path::{Path, PathBuf};

use alertwire::Timestamp;
use alertwire::aeat::{Aeat, lls};

/// The project's own fictitious alert.
pub const FLOOD: &str = include_str!("../../samples/flood.xml");

/// The same alert as an ATSC 3.0 table.
pub const AEAT: &str = include_str!("../../samples/aeat.xml");

/// The corpus that `ALERTWIRE_CORPUS` names, or else the one that CI uses, if it is there.
pub fn corpus() -> Option<PathBuf> {
    let beside = || Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/corpus");
    Some(std::env::var_os("ALERTWIRE_CORPUS").map_or_else(beside, PathBuf::from))
        .filter(|it| it.is_dir())
}

/// The corpus's schema-valid UTF-8 alerts under 20 kB, or without a corpus the sample.
pub fn small_alerts() -> Vec<String> {
    let Some(folder) = corpus().map(|corpus| corpus.join("cap")) else {
        return vec![FLOOD.to_owned()];
    };
    let verdicts =
        std::fs::read_to_string(folder.join("verdicts.tsv")).expect("the corpus has verdicts");
    let rows = verdicts.lines().map(|line| line.split('\t').collect::<Vec<_>>());
    rows.filter(|row| row.get(4) == Some(&"yes"))
        .filter_map(|row| std::fs::read_to_string(folder.join(row[0])).ok())
        .filter(|text| text.len() < 20_000)
        .collect()
}

/// A minute after the samples were sent.
pub fn now() -> Timestamp {
    "2031-03-04T13:07:00Z".parse().expect("it is a time")
}

/// The sample alert under another identifier.
pub fn numbered_alert(number: usize) -> String {
    FLOOD.replace("flood-1", &number.to_string())
}

/// An AEAT with the sample's message under each of these numbers.
pub fn table(numbers: Range<usize>) -> String {
    let aea = Aeat::parse(AEAT.as_bytes()).expect("it is sound").value.messages.remove(0);
    let numbered = |number| {
        let mut aea = aea.clone();
        aea.id = format!("sample-{number}").into();
        aea
    };
    Aeat::new(numbers.map(numbered)).to_xml().expect("it is sound").value
}

/// The LLS datagram that carries an AEAT.
pub fn lls_datagram(group_id: u8, version: u8, xml: &str) -> Vec<u8> {
    [&[lls::TableId::AEAT.0, group_id, 0, version], &lls::compress(xml.as_bytes())[..]].concat()
}
