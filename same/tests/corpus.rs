//! Real headers and products, against what other decoders make of them.

use alertwire_same::{Header, Level, nws};
use alertwire_testkit::{corpus, json_lines, read, read_text, read_tsv};

#[test]
#[ignore = "needs the corpus"]
fn headers_are_read_and_their_faults_found() {
    let (lines, rows) =
        (read_text(corpus("same/headers.txt")), read_tsv(corpus("same/headers.tsv")));
    assert_eq!(lines.lines().count(), rows.len());
    for (line, row) in lines.lines().zip(rows) {
        let header = Header::parse(line).unwrap_or_else(|error| panic!("{line}: {error}"));
        let mut faults = Vec::new();
        header.check(|it| faults.extend((it.level() == Level::Error).then(|| &it.code()[5..])));
        let expected = row["strict_faults"].split(',').filter(|&fault| fault != "ok");
        assert_eq!(faults, expected.collect::<Vec<_>>(), "{line}");

        let fields: Vec<_> = line.trim_end_matches('-').split(['-', '+']).collect();
        let [_, originator, event, places @ .., lifetime, time, sender] = &fields[..] else {
            panic!("{line}")
        };
        assert_eq!(header.originator().as_str(), originator.to_uppercase());
        assert_eq!((header.event().as_str(), header.sender()), (*event, sender.trim()));
        assert_eq!(header.locations().map(|it| it.to_string()).collect::<Vec<_>>(), places);
        if !faults.contains(&"purge") {
            assert_eq!(header.lifetime().unwrap().to_string(), *lifetime);
        }
        let has_time = !faults.iter().any(|fault| fault.starts_with("time"));
        assert_eq!(
            header.issue_time().map(|it| it.to_string()),
            has_time.then(|| time.to_string())
        );
    }
}

/// One form for every start, winding and closure of a ring.
fn canonical(mut ring: Vec<[f64; 2]>) -> Vec<[i64; 2]> {
    ring.dedup();
    if ring.first() == ring.last() {
        ring.pop();
    }
    let mut ring: Vec<_> =
        ring.iter().map(|point| point.map(|it| (it * 1e6).round() as i64)).collect();
    let mut forms = Vec::new();
    for _ in 0..2 {
        ring.reverse();
        forms.extend((0..ring.len()).map(|start| [&ring[start..], &ring[..start]].concat()));
    }
    forms.into_iter().min().unwrap()
}

#[test]
#[ignore = "needs the corpus"]
fn polygons_equal_those_of_pyiem() {
    let products = json_lines(&read_text(corpus("same/nws/expected.jsonl")));
    assert!(!products.is_empty());
    for expected in products {
        let name = expected["file"].as_str().unwrap();
        let product = read(corpus("same/nws").join(name));
        let (mut rings, mut crosses) = (Vec::new(), false);
        for polygon in nws::polygons(&product).flatten() {
            polygon.check(|finding| crosses |= finding.code() == "nws.self-crossing");
            rings.push(canonical(
                polygon.points().map(|it| [it.longitude(), it.latitude()]).collect(),
            ));
        }
        // pyIEM redraws or drops a ring that crosses itself. We keep it as sent, and say so.
        assert_eq!(
            crosses,
            expected["polygon_warnings"].to_string().contains("buffer(0)"),
            "{name}"
        );
        let theirs: Vec<Vec<[f64; 2]>> =
            serde_json::from_value(expected["polygons_lon_lat"].clone()).unwrap();
        if !crosses {
            assert_eq!(rings, theirs.into_iter().map(canonical).collect::<Vec<_>>(), "{name}");
        }
    }
}
