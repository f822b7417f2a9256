//! The command, finding a few alerts in a recording that is nearly all programme. Both sides read
//! the file from the system's cache.

mod recordings;

use std::cell::LazyCell;
use std::fs::File;
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

use alertwire_benches::targets::OURS;
use criterion::{Criterion, SamplingMode};

use self::recordings::{ALERTS, capture, transport_stream};
use crate::group_of_bytes;

/// Unoptimised, the benchmarks run only to check that their sides agree.
const IS_OPTIMISED: bool = !cfg!(debug_assertions);
const LEN: usize = if IS_OPTIMISED { 1_000_000_000 } else { 4_000_000 };

type Record = fn(&mut dyn Write, usize) -> io::Result<()>;

pub fn bench(criterion: &mut Criterion) {
    // Each is made only if a benchmark that needs it is chosen.
    let command = LazyCell::new(build_command);
    for (id, record) in [("scan-capture", capture as Record), ("scan-ts", transport_stream)] {
        let path =
            LazyCell::new(|| recording(id, record).expect("there is room for the recording"));
        let mut group = group_of_bytes(criterion, id, LEN);
        group.sampling_mode(SamplingMode::Flat).sample_size(10);
        group.bench_function(OURS, |bencher| {
            let (command, path) = (&*command, &*path);
            bencher.iter(|| assert_eq!(alerts_found(command, path), ALERTS));
        });
        group.bench_function("read", |bencher| {
            let path = &*path;
            bencher.iter(|| assert!(discard(path).expect("it can be read") >= LEN));
        });
    }
}

/// Builds the command as it is released, and gives its path.
fn build_command() -> PathBuf {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(".."));
    cargo.args(["build", "--locked", "--package", "alertwire-cli", "--message-format", "json"]);
    let output = cargo.args(IS_OPTIMISED.then_some("--release")).output().expect("cargo runs");
    let messages =
        serde_json::Deserializer::from_slice(&output.stdout).into_iter::<serde_json::Value>();
    let executable =
        messages.flatten().find_map(|message| message["executable"].as_str().map(PathBuf::from));
    executable.unwrap_or_else(|| panic!("{}", String::from_utf8_lossy(&output.stderr)))
}

/// The file is kept for the next run.
fn recording(id: &str, record: Record) -> io::Result<PathBuf> {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{id}-{LEN}"));
    if !path.exists() {
        let unfinished = path.with_extension("part");
        let mut file = BufWriter::new(File::create(&unfinished)?);
        record(&mut file, LEN)?;
        file.into_inner()?.sync_all()?;
        std::fs::rename(unfinished, &path)?;
    }
    Ok(path)
}

fn alerts_found(command: &Path, recording: &Path) -> usize {
    let output = Command::new(command).args(["decode", "--json"]).arg(recording).output();
    let output = output.expect("the command runs");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8_lossy(&output.stdout)
        .lines()
        .filter(|line| line.contains("FICTITIOUS"))
        .count()
}

fn discard(path: &Path) -> io::Result<usize> {
    let (mut file, mut buffer, mut total) = (File::open(path)?, vec![0; 128 << 10], 0);
    loop {
        match file.read(&mut buffer)? {
            0 => return Ok(total),
            len => total += len,
        }
    }
}
