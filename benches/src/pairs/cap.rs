use std::hint::black_box;

use alertwire_cap::Document;

use super::Pair;
use crate::inputs::small_alerts;
use crate::timing::{Side, side};

pub fn pairs() -> Vec<Pair> {
    let all = small_alerts();
    // The peer refuses some valid alerts, and a refusal is not the same work.
    let accepted: Vec<_> =
        all.iter().filter(|text| with_oasiscap(text.as_bytes()).is_some()).cloned().collect();
    for text in &accepted {
        assert_eq!(with_oasiscap(text.as_bytes()), ours(text.as_bytes()));
    }
    for text in &all {
        assert_eq!(with_roxmltree(text.as_bytes()), ours(text.as_bytes()));
    }
    let pair = |alerts: &[String], against, floor, goal, peer| Pair {
        work: format!("CAP bytes to typed alert, {} files", alerts.len()),
        against,
        floor,
        goal,
        ours: over(alerts, ours),
        peer: over(alerts, peer),
    };
    vec![
        pair(&all, "`roxmltree` building its tree", 1.0, 1.4, with_roxmltree as Reader),
        pair(&accepted, "`oasiscap`", 10.0, 15.0, with_oasiscap),
    ]
}

/// Reads an alert whole, and gives the number of its info blocks.
type Reader = fn(&[u8]) -> Option<usize>;

fn over(alerts: &[String], read: Reader) -> Side {
    let alerts = alerts.to_vec();
    side(move || alerts.iter().filter_map(|text| read(black_box(text.as_bytes()))).sum::<usize>())
}

fn ours(bytes: &[u8]) -> Option<usize> {
    Some(black_box(&Document::parse(bytes).ok()?).alert().infos.len())
}

fn with_roxmltree(bytes: &[u8]) -> Option<usize> {
    let tree = roxmltree::Document::parse(str::from_utf8(bytes).ok()?).ok()?;
    Some(
        black_box(&tree)
            .root_element()
            .children()
            .filter(|it| it.tag_name().name() == "info")
            .count(),
    )
}

fn with_oasiscap(bytes: &[u8]) -> Option<usize> {
    Some(match black_box(&str::from_utf8(bytes).ok()?.parse().ok()?) {
        oasiscap::Alert::V1dot0(alert) => alert.info.len(),
        oasiscap::Alert::V1dot1(alert) => alert.info.len(),
        oasiscap::Alert::V1dot2(alert) => alert.info.len(),
    })
}
