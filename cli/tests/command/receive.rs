//! The receiver.

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};
use std::time::Duration;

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
        let heard = events("-", written.repeat(2));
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

#[test]
fn no_format_waits_for_the_end_of_a_pipe() {
    for format in [
        "aeat",
        "a344",
        "lls",
        "watermark",
        "watermark --hex",
        "eat-mh",
        "sib12 --hex",
        "same",
        "scte18",
        "ts",
    ] {
        let mut written =
            alertwire(&format!("encode --to {format} {NOW} flood.xml"), "").ok().bytes;
        // An encoder's serial feed has no line ends.
        written.pop_if(|last| format == "same" && *last == b'\n');
        let mut command = Command::new(env!("CARGO_BIN_EXE_alertwire"));
        let mut child = command
            .args(format!("receive --json {NOW} -").split(' '))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let (mut stdin, stdout, (sender, lines)) =
            (child.stdin.take().unwrap(), child.stdout.take().unwrap(), std::sync::mpsc::channel());
        std::thread::spawn(move || sender.send(BufReader::new(stdout).lines().next()));
        if format == "same" {
            stdin.write_all(b"13:07:00\n").unwrap();
            std::thread::sleep(Duration::from_millis(200));
        }
        stdin.write_all(&written).unwrap();
        assert!(
            lines
                .recv_timeout(Duration::from_secs(30))
                .expect(format)
                .unwrap()
                .unwrap()
                .contains("present"),
            "{format}"
        );
        drop(stdin);
        child.wait().unwrap();
    }
}

#[test]
fn tables_back_to_back_and_rows_of_a_dump_are_all_read() {
    let written = |args: &str| alertwire(&format!("encode --to {args}"), "").ok().bytes;
    assert_eq!(
        events("-", [written("aeat flood.xml"), written("aeat flood-cancel.xml")].concat()),
        "present withdraw cancelled"
    );
    let pages = written("cbs-gsm flood.xml");
    let plain: String = pages.chunks(30).map(|row| hex::encode_upper(row) + "\n").collect();
    let array = pages
        .chunks(12)
        .map(|row| row.iter().map(|byte| format!("{byte:#04x}")).collect::<Vec<_>>().join(", "))
        .collect::<Vec<_>>()
        .join(",\n  ");
    for dump in [plain, array] {
        assert_eq!(
            alertwire("decode --json -", dump).ok().messages(),
            alertwire("decode --json -", &pages).messages()
        );
    }
    assert!(
        alertwire("receive --from same flood.xml", "")
            .refusal()
            .contains("has no line with a header")
    );
}

#[test]
fn languages_may_be_listed_and_must_be_tags() {
    let events = alertwire("receive --json --now 2031-03-04T13:07:00Z --lang fr,spa flood.xml", "")
        .ok()
        .lines();
    assert_eq!(events[0]["text"]["language"], "es-US");
    assert_eq!(alertwire("receive --lang spanish flood.xml", "").status, 2);
}

#[test]
fn a_message_that_lacks_pages_is_presented_at_the_time_that_the_input_ends() {
    let pages = alertwire("encode --to cbs-gsm --text long flood.xml", "").ok().bytes;
    let events = alertwire("receive --json --now 2031-03-04T13:07:00Z -", &pages[..88]).lines();
    assert_eq!(
        (&events[0]["time"], &events[0]["warning"]["complete"]),
        (&"2031-03-04T13:07:00Z".into(), &false.into())
    );
}
