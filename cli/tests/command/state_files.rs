//! The state files of `receive` and `transmit`.

use std::fs::{self, File, Permissions};
use std::os::unix::fs::{PermissionsExt, symlink};

use crate::desk::Desk;
use crate::fiction::*;
use crate::{Outcome, alertwire};

/// Each command, with the start of its state.
const COMMANDS: [(&str, &str); 2] =
    [("receive", "alertwire-state"), ("transmit --to same", "alertwire-transmitter")];

fn run(command: &str, state: &std::path::Path, identifier: &str) -> Outcome {
    let args = format!("{command} --now {} --state {} -", time("13:05"), state.display());
    alertwire(&args, alert(identifier, [shelter()]).to_string())
}

#[test]
fn a_state_keeps_its_mode_and_links() {
    for (command, heading) in COMMANDS {
        let desk = Desk::new();
        let [real, soft, hard] = ["real", "soft", "hard"].map(|name| desk.folder.join(name));
        symlink("real", &soft).unwrap();
        run(command, &soft, "first").ok();
        fs::set_permissions(&real, Permissions::from_mode(0o640)).unwrap();
        run(command, &soft, "second").ok();
        fs::hard_link(&real, &hard).unwrap();
        run(command, &soft, "the-third").ok();

        let content = fs::read_to_string(&hard).unwrap();
        assert!(content.starts_with(heading) && content.contains("the-third") && soft.is_symlink());
        assert_eq!(real.metadata().unwrap().permissions().mode() & 0o777, 0o640);
        assert_eq!(desk.folder.read_dir().unwrap().count(), 3);
    }
}

#[test]
fn a_second_run_is_refused_while_the_state_is_locked() {
    for (command, _) in COMMANDS {
        let desk = Desk::new();
        let path = desk.folder.join("state");
        run(command, &path, "first").ok();
        let (before, other_run) = (fs::read(&path).unwrap(), File::open(&path).unwrap());
        other_run.lock().unwrap();
        assert!(run(command, &path, "second").refusal().contains("is locked by another run"));
        assert_eq!(fs::read(&path).unwrap(), before);
    }
}

#[test]
fn runs_at_one_time_lose_nothing_that_they_accept() {
    let desk = Desk::new();
    let path = &desk.folder.join("state");
    let names = ["run-a", "run-b", "run-c", "run-d"];
    let outcomes = std::thread::scope(|scope| {
        names
            .map(|name| scope.spawn(move || run("transmit --to lls", path, name)))
            .map(|it| it.join().unwrap())
    });
    let content = fs::read_to_string(path).unwrap();
    assert_eq!(names.map(|name| content.contains(name)), outcomes.map(|it| it.status == 0));
    assert!(content.contains("run-"));
}

#[test]
fn a_rewrite_that_was_cut_short_is_finished() {
    let desk = Desk::new();
    let path = desk.folder.join("state");
    run("transmit --to same", &path, "first").ok();
    let whole = fs::read(&path).unwrap();
    fs::write(&path, &whole[..100]).unwrap();
    assert!(run("transmit --to same", &path, "first").refusal().contains("damaged"));
    fs::write(desk.folder.join("state.new"), &whole).unwrap();
    assert_eq!(run("transmit --to same", &path, "first").ok().text(), "");
}

#[test]
fn the_state_of_the_other_end_is_refused() {
    let desk = Desk::new();
    let path = desk.folder.join("state");
    run("receive", &path, "first").ok();
    assert!(
        run("transmit --to lls", &path, "first")
            .refusal()
            .contains("is not a saved transmitter state")
    );
}

#[test]
fn a_failed_write_leaves_the_old_output_whole() {
    let folder = std::env::temp_dir().join(format!("alertwire-output-{}", std::process::id()));
    std::fs::create_dir_all(&folder).unwrap();
    let (file, link) = (folder.join("alert.xml"), folder.join("link"));
    std::fs::write(&file, crate::flood()).unwrap();
    std::fs::set_permissions(&file, std::fs::Permissions::from_mode(0o640)).unwrap();
    std::os::unix::fs::symlink(&file, &link).unwrap();
    let encode = |limit: &str| {
        let script = format!(
            "trap '' XFSZ; ulimit -f {limit}; exec \"$0\" encode --to aeat -o \"$1\" \"$1\""
        );
        let mut shell = std::process::Command::new("sh");
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_alertwire")]).arg(&link).output().unwrap()
    };

    assert!(String::from_utf8(encode("0").stderr).unwrap().contains("cannot be written"));
    assert_eq!(std::fs::read_to_string(&file).unwrap(), crate::flood());
    assert!(encode("unlimited").status.success());
    assert!(std::fs::read_to_string(&file).unwrap().contains("<AEAT"));
    assert_eq!(std::fs::metadata(&file).unwrap().permissions().mode() & 0o777, 0o640);
    assert!(link.is_symlink() && std::fs::read_dir(&folder).unwrap().count() == 2);
    std::fs::remove_dir_all(folder).unwrap();
}
