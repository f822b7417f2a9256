//! The command, run as a user runs it.

mod atsc3;
mod cap;
mod capture;
mod cell;
mod desk;
mod eas;
mod fiction;
mod input;
#[cfg(target_os = "linux")]
mod limits;
mod manual;
mod meaning;
mod mobile;
mod receive;
#[cfg(unix)]
mod state_files;
mod transmit;

use std::process::Command;

use alertwire_testkit::{json_lines, run, sample};
use serde_json::Value;

struct Outcome {
    status: i32,
    bytes: Vec<u8>,
    errors: String,
}

impl Outcome {
    #[track_caller]
    fn ok(self) -> Self {
        assert_eq!(self.status, 0, "{}", self.errors);
        self
    }

    /// Standard error of a run that exited 1.
    #[track_caller]
    fn refusal(self) -> String {
        assert_eq!(self.status, 1, "{}", self.errors);
        self.errors
    }

    fn text(&self) -> String {
        String::from_utf8(self.bytes.clone()).unwrap()
    }

    fn lines(&self) -> Vec<Value> {
        json_lines(&self.text())
    }

    fn messages(&self) -> Vec<Value> {
        self.lines().iter().map(|line| line["message"].clone()).collect()
    }
}

/// Runs the command in the samples folder.
fn alertwire(args: &str, input: impl AsRef<[u8]>) -> Outcome {
    let mut command = Command::new(env!("CARGO_BIN_EXE_alertwire"));
    let output = run(command.args(args.split(' ')).current_dir(sample("")), input.as_ref());
    Outcome {
        status: output.status.code().unwrap(),
        bytes: output.stdout,
        errors: String::from_utf8(output.stderr).unwrap(),
    }
}

fn flood() -> String {
    alertwire_testkit::read_text(sample("flood.xml"))
}

#[test]
fn wrong_usage_exits_2() {
    for args in [
        "decode",
        "decode --from telex -",
        "check --profile strict -",
        "encode flood.xml",
        "decode --json --geojson -",
    ] {
        assert_eq!(alertwire(args, "").status, 2, "{args}");
    }
}

#[test]
fn one_bad_file_does_not_stop_the_rest() {
    let outcome = alertwire("decode --json missing.xml - flood.xml", "what?");
    assert_eq!(outcome.messages()[0]["identifier"], "sample-flood-1");
    let errors = outcome.refusal();
    assert!(
        errors.contains("missing.xml: cannot be opened")
            && errors.contains("standard input: is in no format"),
        "{errors}"
    );
}

#[test]
fn completions_and_the_man_page_are_printed() {
    assert!(alertwire("completions bash", "").ok().text().contains("--geojson"));
    assert!(alertwire("man", "").ok().text().contains(".TH alertwire 1"));
}
