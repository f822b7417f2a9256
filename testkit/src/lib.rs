//! Helpers for alertwire's own tests. They panic on failure, as tests want.

#![forbid(unsafe_code)]

mod readers;

use std::collections::HashMap;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use proptest::test_runner::{Config, RngSeed};

pub use self::readers::{damaged, shifted};

/// Settings that make a property test run the same cases every time.
pub fn seeded() -> Config {
    Config { rng_seed: RngSeed::Fixed(153), failure_persistence: None, ..Config::default() }
}

/// The bytes that hex digits spell, white space aside.
pub fn unhex(digits: &str) -> Vec<u8> {
    hex::decode(digits.split_whitespace().collect::<String>()).expect("hex digits")
}

/// The path of a file in the project's `samples` folder.
pub fn sample(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../samples").join(name)
}

/// The path of a file in the corpus that `ALERTWIRE_CORPUS` names.
pub fn corpus(path: &str) -> PathBuf {
    let root = std::env::var_os("ALERTWIRE_CORPUS").expect("ALERTWIRE_CORPUS names the corpus");
    Path::new(&root).join(path)
}

/// The content of a file.
pub fn read(path: impl AsRef<Path>) -> Vec<u8> {
    let path = path.as_ref();
    std::fs::read(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

/// The content of a UTF-8 file.
pub fn read_text(path: impl AsRef<Path>) -> String {
    String::from_utf8(read(path)).expect("UTF-8")
}

/// The rows of a tab-separated file, keyed by its heading.
pub fn read_tsv(path: impl AsRef<Path>) -> Vec<HashMap<String, String>> {
    let text = read_text(path);
    let mut rows = text.lines().map(|line| line.split('\t').map(String::from));
    let heading = rows.next().expect("a heading");
    rows.map(|row| heading.clone().zip(row).collect()).collect()
}

/// The values of a text that has one JSON value a line.
pub fn json_lines(text: &str) -> Vec<serde_json::Value> {
    text.lines().map(|line| serde_json::from_str(line).expect("JSON")).collect()
}

/// Asserts that `actual` has all that `expected` has. Objects may have further keys.
#[track_caller]
pub fn assert_includes(actual: &serde_json::Value, expected: &serde_json::Value) {
    use serde_json::Value::{Array, Object};
    match (actual, expected) {
        (Object(have), Object(want)) => {
            for (key, value) in want {
                assert_includes(
                    have.get(key).unwrap_or_else(|| panic!("no {key} in {actual}")),
                    value,
                );
            }
        }
        (Array(have), Array(want)) if have.len() == want.len() => {
            have.iter().zip(want).for_each(|(have, want)| assert_includes(have, want));
        }
        _ => assert_eq!(actual, expected),
    }
}

/// Runs a program with `input` on its standard input.
pub fn run(command: &mut Command, input: &[u8]) -> Output {
    let piped = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = piped.spawn().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let mut stdin = child.stdin.take().expect("piped");
    std::thread::scope(|scope| {
        // A program may stop reading early, and its output then tells why.
        scope.spawn(move || stdin.write_all(input));
        child.wait_with_output().expect("the program ends")
    })
}

/// What xmllint has against `document` under `schema`; nothing if it is valid.
pub fn xmllint(schema: &Path, document: &[u8]) -> Result<(), String> {
    let mut command = Command::new("xmllint");
    let output =
        run(command.args(["--noout", "--nonet", "--schema"]).arg(schema).arg("-"), document);
    let complaints = String::from_utf8_lossy(&output.stderr).into_owned();
    // xmllint recovers from namespace errors and exits 0.
    if output.status.success() && !complaints.contains("error") { Ok(()) } else { Err(complaints) }
}

/// Bytes that do not compress, the same for the same `seed`.
pub fn noise(seed: u64, len: usize) -> Vec<u8> {
    let step = |state: &u64| Some(state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1));
    std::iter::successors(Some(seed), step)
        .skip(2)
        .map(|state| (state >> 56) as u8)
        .take(len)
        .collect()
}
