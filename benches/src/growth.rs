//! Work whose input can be made any size, to show how its cost grows.

use std::rc::Rc;

use alertwire::aeat::{self, Aeat};
use alertwire::cap::{self, Document, Item, Profile, Stream, Tracker};
use alertwire::eat_mh::{Assembler, Encoding, Message, Section, Transfer};
use alertwire::{Encode, Timestamp};

use crate::inputs::{FLOOD, numbered_alert, table};

const NOW: Timestamp = Timestamp::UNIX_EPOCH;

/// Does the work, and gives the number of items that it handled.
pub type Work = Rc<dyn Fn() -> usize>;

/// One benchmark group, with the benchmarks of [`SIZES`].
pub struct Row {
    pub id: &'static str,
    pub items: &'static str,
    pub usual_count: usize,
    pub prepare: fn(usize) -> Work,
}

/// The name of each benchmark, and its multiple of the usual count.
pub const SIZES: [(&str, usize); 2] = [("usual", 1), ("tenfold", 10)];

const fn row(
    id: &'static str,
    items: &'static str,
    usual_count: usize,
    prepare: fn(usize) -> Work,
) -> Row {
    Row { id, items, usual_count, prepare }
}

#[rustfmt::skip]
pub const ROWS: [Row; 10] = [
    row("size-sections", "Sections of one EAT-MH, assembled", 25, |count| sections(count, 1)),
    row("size-sections-shuffled", "The same, out of order", 25, |count| sections(count, 7)),
    row("size-entries", "Entries of one section, read", 12, entries),
    row("size-entries-checked", "Entries of one section, checked", 12, checked_entries),
    row("size-vertices", "Vertices of a polygon, read and checked", 1000, vertices),
    row("size-feed", "Alerts in a feed, streamed", 50, feed),
    row("size-aeat", "Messages of one AEAT, read and checked", 20, messages),
    row("size-live-cap", "CAP alerts received and kept live", 64, live_alerts),
    row("size-updated-cap", "CAP alerts received, and each then updated", 64, updated_alerts),
    row("size-live-aeat", "ATSC 3.0 messages received and kept live", 64, live_messages),
];

fn section(number: usize, count: usize, entries: usize) -> Vec<u8> {
    let messages: Vec<_> = (0..entries)
        .map(|id| {
            Message::builder(
                (number * 127 + id) as u32,
                Transfer::Inline(b"<alert/>"),
                Encoding::PLAIN,
            )
        })
        .collect();
    Section::builder(0, 0)
        .numbered(number as u8, (count - 1) as u8)
        .messages(&messages)
        .encode_to_vec()
        .expect("it fits")
}

/// Each section is `step` numbers past the one before it.
fn sections(count: usize, step: usize) -> Work {
    let sections: Vec<_> =
        (0..count).map(|index| section(index * step % count, count, 10)).collect();
    Rc::new(move || {
        let overhead = Section::MAX_STORED_LEN - Section::MAX_LEN;
        let mut assembler =
            Assembler::new(vec![0; sections.iter().map(|it| it.len() + overhead).sum()]);
        let mut push = |bytes| {
            Some(assembler.push(&Section::parse(bytes).ok()?).ok()?.complete()?.sections().count())
        };
        sections.iter().filter_map(|bytes| push(bytes)).sum()
    })
}

fn entries(count: usize) -> Work {
    let bytes = section(0, 1, count);
    Rc::new(move || {
        Section::parse(std::hint::black_box(&bytes))
            .expect("it is sound")
            .messages()
            .flatten()
            .count()
    })
}

fn checked_entries(count: usize) -> Work {
    let bytes = section(0, 1, count);
    Rc::new(move || {
        let section = Section::parse(std::hint::black_box(&bytes)).expect("it is sound");
        section.check(|finding| panic!("{finding}"));
        section.messages().count()
    })
}

fn vertices(count: usize) -> Work {
    let point = |index: usize| {
        let (sine, cosine) =
            ((index % count) as f64 / count as f64 * std::f64::consts::TAU).sin_cos();
        format!("{:.6},{:.6}", 30.0 + sine, cosine - 140.0)
    };
    let ring: Vec<_> = (0..=count).map(point).collect();
    let xml = FLOOD.replacen(
        "30.1,-140.2 30.1,-140 30.3,-140 30.3,-140.2 30.1,-140.2",
        &ring.join(" "),
        1,
    );
    Rc::new(move || {
        let document = Document::parse(xml.as_bytes()).expect("it is sound");
        assert!(document.check(Profile::Cap).is_empty());
        document.alert().infos[0].areas[0].polygons[0].corners().len()
    })
}

fn feed(count: usize) -> Work {
    let xml = format!(
        "<alerts>{}</alerts>",
        FLOOD[FLOOD.find("<alert").expect("its root")..].repeat(count)
    );
    Rc::new(move || {
        let (mut stream, mut alerts) = (Stream::new(), 0);
        for piece in xml.as_bytes().chunks(16 << 10) {
            stream.push(piece);
            while let Some(item) = stream.next_item() {
                alerts += usize::from(matches!(item, Item::Alert(_)));
            }
        }
        alerts
    })
}

fn messages(count: usize) -> Work {
    let xml = table(0..count);
    Rc::new(move || {
        let table = Aeat::parse(xml.as_bytes()).expect("it is sound").value;
        assert!(table.check().is_empty());
        table.messages.len()
    })
}

fn numbered_alerts(count: usize) -> impl Iterator<Item = String> {
    (0..count).map(numbered_alert)
}

fn live_alerts(count: usize) -> Work {
    track(count, numbered_alerts(count).collect())
}

fn updated_alerts(count: usize) -> Work {
    let update = |xml: String| {
        let reference =
            Document::parse(xml.as_bytes()).expect("it is sound").alert().reference().to_string();
        xml.replace("<identifier>", "<identifier>update-")
            .replace("<msgType>Alert", "<msgType>Update")
            .replacen("<info>", &format!("<references>{reference}</references><info>"), 1)
    };
    track(count, numbered_alerts(count).chain(numbered_alerts(count).map(update)).collect())
}

fn track(count: usize, alerts: Vec<String>) -> Work {
    Rc::new(move || {
        let mut settings = cap::Settings::default();
        // Room to spare, so that an update that added an alert would be seen.
        settings.capacity = 2 * count;
        let mut tracker = Tracker::new(settings);
        for xml in &alerts {
            tracker.receive(Document::parse(xml.as_bytes()).expect("it is sound").alert(), NOW);
        }
        tracker.live().len()
    })
}

fn live_messages(count: usize) -> Work {
    let xml = table(0..count);
    Rc::new(move || {
        let mut settings = aeat::Settings::default();
        settings.capacity = count;
        let mut receiver = aeat::Receiver::new(settings);
        receiver.receive(0, &Aeat::parse(xml.as_bytes()).expect("it is sound").value, NOW);
        receiver.live().len()
    })
}
