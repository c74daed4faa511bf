//! `--scenes`, in `solve` and in `bench`.

use std::io::{BufRead, BufReader, Write};

use serde_json::json;

use crate::Workspace;

const REACH: &str = r#"{"effectors": {"RightWrist": {"offset": [0.2, 0, 0.6], "reach_translation": 1, "pull": 1}}}"#;

#[test]
fn a_bad_line_gives_an_error_and_the_others_still_run() {
    let workspace = Workspace::new();
    let absurd = REACH.replace("0.6", "3e30");
    let lines = [REACH.as_bytes(), b"{oops", b"", br#"{"steps": 4}"#, b"\xFF", absurd.as_bytes(), REACH.as_bytes()];
    workspace.write("many.jsonl", lines.join(&b'\n'));
    let outcome = workspace.run(&["solve", "--scenes", "many.jsonl"]);
    let results = outcome.json_lines();
    assert_eq!((outcome.status, results.len()), (1, 6));
    for (result, line) in results[1..4].iter().zip([2, 4, 5]) {
        assert!(result["error"].as_str().unwrap().starts_with(&format!("many.jsonl, line {line}: ")), "{result}");
    }
    let alone = workspace.solve(&serde_json::from_str(REACH).unwrap(), &[]);
    assert!(results[0] == alone && results[5] == alone, "a line must not depend on those before it");
}

#[test]
fn lines_are_read_in_any_unicode_encoding() {
    let (workspace, plain) = (Workspace::new(), format!("{REACH}\n{{}}\n"));
    let expected = workspace.pipe(&["solve", "--scenes", "-"], &plain);
    assert_eq!((expected.status, expected.json_lines().len()), (0, 2));
    let windows = format!("\u{FEFF}{}", plain.replace('\n', "\r\n"));
    let utf16 = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [windows.into_bytes(), utf16, plain.replace('\n', "\r").into_bytes()] {
        assert_eq!(workspace.pipe(&["solve", "--scenes", "-"], bytes).stdout, expected.stdout);
    }
}

#[test]
fn each_answer_comes_before_the_next_line_is_sent() {
    let workspace = Workspace::new();
    let mut child = workspace.command(&["solve", "--scenes", "-"]).spawn().unwrap();
    let (mut stdin, mut answers) = (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
    for _ in 0..2 {
        writeln!(stdin, "{REACH}").unwrap();
        assert!(answers.next().unwrap().unwrap().contains("RightWrist"));
    }
    drop(stdin);
    assert!(child.wait().unwrap().success());
}

#[test]
fn bench_gives_a_median_and_a_99th_percentile() {
    let workspace = Workspace::new();
    let figures =
        workspace.pipe(&["bench", "--scenes", "-", "--preset", "planted", "--json"], format!("{REACH}\n{{}}")).json();
    let [median, p99] = ["median_us", "p99_us"].map(|key| figures[key].as_f64().unwrap());
    assert!(0.0 < median && median <= p99 && figures["scenes"] == json!(2), "{figures}");

    let with_bad_line = workspace.pipe(&["bench", "--scenes", "-", "--json"], format!("{REACH}\n[]"));
    assert!(with_bad_line.status == 1 && with_bad_line.stderr.contains("line 2"), "{with_bad_line:?}");
    assert_eq!(with_bad_line.json_lines()[0]["scenes"], 1);
    workspace.run(&["bench", "--scenes", "-", "--json"]).assert_fails(1, "no scene");
}
