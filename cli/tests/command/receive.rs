//! The receiver.

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use alertwire_testkit::assert_includes;
use serde_json::json;

use crate::{alertwire, flood};

const NOW: &str = "--now 2031-03-04T13:07:00Z";

fn events(args: &str, input: impl AsRef<[u8]>) -> String {
    let lines = alertwire(&format!("receive --json {NOW} {args}"), input).ok().lines();
    let words =
        lines.iter().flat_map(|it| [&it["event"], &it["reason"]]).filter_map(|it| it.as_str());
    words.collect::<Vec<_>>().join(" ")
}

#[test]
fn every_format_is_presented_once() {
    for format in [
        "cap",
        "eat-mh",
        "aeat",
        "lls",
        "watermark",
        "a344",
        "cbs-gsm",
        "cbs-umts",
        "sib12",
        "sib8",
        "cdma",
        "same",
        "scte18",
        "ts",
    ] {
        let written = alertwire(&format!("encode --to {format} {NOW} flood.xml"), "").ok().bytes;
        let heard = events("-", written.repeat(if format == "aeat" { 1 } else { 2 }));
        // CDMA does not mark a translation as one.
        assert_eq!(
            heard.matches("present").count(),
            if format == "cdma" { 2 } else { 1 },
            "{format}: {heard}"
        );
    }
    assert_eq!(events("-", alertwire("encode --to fic flood.xml", "").ok().bytes), "wake");
    assert_eq!(
        events("--standby -", alertwire("encode --to lls aeat.xml", "").ok().bytes),
        "wake tune present"
    );
}

#[test]
fn place_language_and_time_count() {
    assert_eq!(
        events("--at 30.2,-140.1 flood.xml flood-cancel.xml", ""),
        "present withdraw cancelled"
    );
    assert_eq!(events("--at -30.2,140.1 flood.xml", ""), "suppress outside-area");
    assert_eq!(events("--area 32001 flood.xml", ""), "suppress outside-area");
    assert_eq!(events("-", flood().replace(">Actual<", ">Test<")), "suppress not-actual");
    let lines = alertwire(
        &format!("receive --json {NOW} --lang es --until 2031-03-05T00:00:00Z flood.xml"),
        "",
    )
    .ok()
    .lines();
    let expected = json!([
        {"event": "present", "id": 1, "carrier": "cap", "text": {"language": "es-US"}, "warning": {"event_code": "EVI"}},
        {"event": "withdraw", "id": 1, "reason": "expired", "time": "2031-03-04T15:06:00Z"},
    ]);
    assert_includes(&json!(lines), &expected);
    let test =
        alertwire(&format!("receive {NOW} --tests -"), flood().replace(">Actual<", ">Test<"))
            .ok()
            .text();
    assert!(
        test.starts_with("2031-03-04T13:07:00Z  present  #1 from CAP\n\n  [TEST] FICTITIOUS"),
        "{test}"
    );
}

#[test]
fn a_state_file_outlasts_the_run() {
    let path = format!("{}/state-{}", env!("CARGO_TARGET_TMPDIR"), std::process::id());
    let run = |file: &str| events(&format!("--state {path} {file}"), "");
    assert_eq!(
        ["flood.xml", "flood.xml", "flood-cancel.xml"].map(run),
        ["present", "suppress duplicate", "withdraw cancelled"]
    );
    std::fs::write(&path, "notes").unwrap();
    assert!(
        alertwire(&format!("receive --state {path} flood.xml"), "")
            .refusal()
            .contains("not a saved receiver state")
    );
    assert_eq!(std::fs::read(&path).unwrap(), b"notes");
    std::fs::remove_file(path).unwrap();
}

#[test]
fn an_open_pipe_gets_each_event_as_it_happens() {
    let soon = alertwire::Timestamp::now() + alertwire::SignedDuration::from_secs(3);
    let xml = flood().replace("2031-03-04T07:06:00-08:00", &soon.to_string());
    let mut command = Command::new(env!("CARGO_BIN_EXE_alertwire"));
    let mut child = command
        .args(["receive", "--json", "-"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.as_mut().unwrap().write_all(xml.as_bytes()).unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    assert!(lines.next().unwrap().starts_with(r#"{"event":"present""#));
    assert!(lines.next().unwrap().starts_with(r#"{"event":"withdraw""#));
    assert!(child.wait().unwrap().success());
}
