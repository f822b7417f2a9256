//! The commands in the manual.

use std::path::Path;
use std::process::Command;

use alertwire_testkit::{read_text, run, sample};

#[test]
#[ignore = "needs bash and multimon-ng"]
fn each_command_in_the_manual_runs() {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("manual");
    std::fs::create_dir_all(folder.join("samples")).unwrap();
    for file in sample("").read_dir().unwrap().map(Result::unwrap) {
        std::fs::copy(file.path(), folder.join("samples").join(file.file_name())).unwrap();
    }
    let pages = sample("../docs")
        .read_dir()
        .unwrap()
        .map(|it| it.unwrap().path())
        .filter(|it| it.is_file());
    let text: String = pages.map(read_text).collect();
    let blocks = text.split("```sh\n").skip(1).map(|it| it.split("```").next().unwrap());
    let commands: Vec<_> = blocks
        .flat_map(str::lines)
        .filter(|it| it.starts_with("alertwire ") || it.contains("| alertwire "))
        .collect();
    assert!(commands.len() > 20);
    for command in commands {
        let script = format!("set -o pipefail; alertwire() {{ \"$0\" \"$@\"; }}; {command}");
        let output = run(
            Command::new("bash")
                .args(["-c", &script, env!("CARGO_BIN_EXE_alertwire")])
                .current_dir(&folder),
            b"",
        );
        assert!(output.status.success(), "{command}: {}", String::from_utf8_lossy(&output.stderr));
    }
}
