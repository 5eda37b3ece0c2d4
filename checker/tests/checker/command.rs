//! The program `ncrank-check`, on saved files.

use crate::forge::*;
use serde_json::{Value, json};
use std::process::{Command, Stdio};
use std::{fs, io::Write};
use tempfile::TempDir;

const PROGRAM: &str = env!("CARGO_BIN_EXE_ncrank-check");

struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        let folder = Self(TempDir::new().unwrap());
        folder.save("good.cbor", &doubled().encode());
        folder.save(
            "false.cbor",
            &changed(doubled(), |c| c.lower.witness = integers(&[&[4]])).encode(),
        );
        folder.save("newer.cbor", b"\x84\x66ncrank\x04");
        folder
    }

    fn save(&self, name: &str, bytes: &[u8]) {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }

    /// The exit code, standard output and standard error.
    fn run(&self, arguments: &str) -> (i32, String, String) {
        let output = Command::new(PROGRAM)
            .args(arguments.split_whitespace())
            .current_dir(&self.0)
            .output()
            .unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
    }

    fn json(&self, arguments: &str) -> Vec<Value> {
        self.run(&format!("{arguments} --json"))
            .1
            .lines()
            .map(|line| serde_json::from_str(line).unwrap())
            .collect()
    }
}

#[test]
fn verdicts_state_the_claim_or_the_rule() {
    let (folder, digest) = (Folder::new(), doubled().statement().digest());
    let verified = format!(
        "VERIFIED good.cbor: noncommutative rank 1, 2 x 2 matrix over Q, digest {digest}\n"
    );
    assert_eq!(folder.run("good.cbor"), (0, verified.clone(), String::new()));
    assert_eq!(folder.run("good.cbor --show").1, verified + "  x, 1\n  2*x, 2\n");
    let rejected =
        "REJECTED false.cbor: lower bound (spec 4.6): L*R differs from T(p) at row 1, column 1\n";
    assert_eq!(folder.run("false.cbor --show"), (1, rejected.into(), String::new()));
    assert!(folder.run("newer.cbor").1.starts_with("OVER-LIMIT newer.cbor: the file has format 4"));
    let (code, output, errors) = folder.run("missing.cbor");
    assert!(code == 2 && output.is_empty() && errors.starts_with("ERROR missing.cbor: "));

    let topics = [
        (replaced(&doubled().encode(), "2/field", 4), "statement (spec 2.1)"),
        (changed(doubled(), |c| c.upper = full(2)).encode(), "upper bound (spec 5.2)"),
        (vec![0], "encoding (spec 7.1)"),
    ];
    for (bytes, topic) in topics {
        folder.save("other.cbor", &bytes);
        assert!(folder.run("other.cbor").1.contains(topic));
    }
}

#[test]
fn json_has_one_object_for_each_input() {
    let objects = Folder::new().json("good.cbor false.cbor missing.cbor newer.cbor --show");
    let expected = json!({
        "file": "good.cbor", "status": "verified", "ncrank": 1, "rows": 2, "cols": 2, "field": "Q",
        "dimension": 1, "digest": doubled().statement().digest(), "statement": "x, 1\n2*x, 2\n",
        "warnings": [],
    });
    assert_eq!(objects[0], expected);
    assert_eq!(
        objects.iter().map(|o| &o["status"]).collect::<Vec<_>>(),
        ["verified", "rejected", "error", "over-limit"]
    );
    assert!(
        objects[1..]
            .iter()
            .all(|object| object["reason"].is_string() && object.get("ncrank").is_none())
    );
}

#[test]
fn identities_are_restated() {
    let (folder, nothing) = (Folder::new(), lower(1, &[&[]], &[], &[], modular(&[], &[], 7)));
    folder.save(
        "holds.cbor",
        &certificate("x + x = 2*x", 0, nothing, subspace(&[&[1]], &[&[1]])).encode(),
    );
    folder.save(
        "fails.cbor",
        &certificate("field: 7\nx = -x", 1, corner(&[&[1]], 2), full(1)).encode(),
    );
    assert!(folder.run("holds.cbor").1.contains("the identity x + x = 2*x holds over Q"));
    assert!(folder.run("fails.cbor").1.contains("the identity x = -x fails over GF(7)"));
    let objects = folder.json("holds.cbor fails.cbor");
    assert_eq!([&objects[0]["verdict"], &objects[1]["verdict"]], ["holds", "fails"]);
}

#[test]
fn exit_codes_have_an_order() {
    let folder = Folder::new();
    let cases = [
        ("good.cbor good.cbor", 0),
        ("good.cbor newer.cbor", 3),
        ("newer.cbor missing.cbor good.cbor", 2),
        ("newer.cbor missing.cbor false.cbor", 1),
        ("", 2),
        ("good.cbor --limit bytes=10", 3),
        ("good.cbor --limit bytes", 2),
        ("good.cbor --limit patience=1", 2),
        ("good.cbor --field 7", 2),
    ];
    for (arguments, code) in cases {
        assert_eq!(folder.run(arguments).0, code, "{arguments}");
    }
}

#[test]
fn expectations_are_compared() {
    let (folder, digest) = (Folder::new(), doubled().statement().digest());
    folder.save("same.ncm", b"[[x, 1], [x + x + y - y, 4/2]]");
    folder.save("renamed.ncm", b"y, 1\n2y, 2");
    folder.save("graph.mtx", b"%%MatrixMarket matrix coordinate pattern general\n1 1 1\n1 1\n");
    let cases = [
        (
            format!("--problem same.ncm --field Q --rank 1 --digest {}", digest.to_uppercase()),
            0,
            "VERIFIED",
        ),
        ("--problem renamed.ncm".into(), 1, "about another problem"),
        ("--problem same.ncm --field 7".into(), 1, "about another problem"),
        ("--rank 2".into(), 1, "proves another rank"),
        (format!("--digest {}", "0".repeat(64)), 1, "another digest"),
        (format!("--digest {}", &digest[..12]), 2, "64 hexadecimal digits"),
        (format!("--digest {}", "z".repeat(64)), 2, "64 hexadecimal digits"),
        ("--problem missing.ncm".into(), 2, "--problem missing.ncm"),
        ("--problem graph.mtx".into(), 2, "ncrank convert graph.mtx"),
    ];
    for (arguments, expected, message) in cases {
        let (code, output, errors) = folder.run(&format!("good.cbor {arguments}"));
        assert!(code == expected && (output + &errors).contains(message), "{arguments}");
    }
}

#[test]
fn folders_are_walked_in_order() {
    let folder = Folder::new();
    let names: Vec<_> =
        (0..300).map(|number| format!("tree/{}/{number:03}.cbor", number / 100)).collect();
    names.iter().for_each(|name| {
        folder.save(
            name,
            if name.ends_with("7.cbor") { b"junk".to_vec() } else { doubled().encode() }.as_slice(),
        )
    });
    folder.save("tree/notes.txt", b"not a certificate");
    let objects = folder.json("tree");
    assert_eq!(
        objects.iter().map(|object| &object["file"]).collect::<Vec<_>>(),
        names.iter().collect::<Vec<_>>()
    );
    assert!(
        objects
            .iter()
            .zip(&names)
            .all(|(o, name)| (o["status"] == "rejected") == name.ends_with("7.cbor"))
    );
    let (code, output, _) = folder.run("tree");
    assert!(code == 1 && output.ends_with("\n270 verified, 30 rejected, 0 errors, 0 over-limit\n"));

    assert!(
        folder
            .run("good.cbor good.cbor")
            .1
            .ends_with("\n2 verified, 0 rejected, 0 errors, 0 over-limit\n")
    );
    folder.save("one/only.cbor", &doubled().encode());
    assert!(folder.run("one").1.ends_with("\n1 verified, 0 rejected, 0 errors, 0 over-limit\n"));
    folder.save("none/notes.txt", b"");
    let (code, _, errors) = folder.run("none");
    assert!(code == 2 && errors.contains("no .cbor file"));
}

#[test]
fn standard_input_and_a_closed_pipe() {
    for (bytes, expected) in [(doubled().encode(), 0), (vec![0], 1)] {
        let mut child = Command::new(PROGRAM)
            .arg("-")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        drop(child.stdout.take());
        child.stdin.take().unwrap().write_all(&bytes).unwrap();
        assert_eq!(child.wait().unwrap().code(), Some(expected));
    }
}

#[cfg(unix)]
#[test]
fn a_strangers_path_cannot_fake_a_verdict() {
    let (folder, name) =
        (Folder::new(), "evil/a\nVERIFIED \u{1b}[1A\r\u{9b}\u{202e}\u{2028}\"é\\.cbor");
    folder.save(name, b"junk");
    std::os::unix::fs::symlink("..", folder.0.path().join("evil/loop")).unwrap();
    let output = folder.run("evil").1;
    assert!(output.starts_with(
        r#"REJECTED evil/a\u000aVERIFIED \u001b[1A\u000d\u009b\u202e\u2028"é\.cbor: "#
    ));
    assert_eq!(output.lines().count(), 2);
    assert!(!folder.run("evil --json").1.contains(['\u{9b}', '\u{202e}', '\u{2028}']));
    assert_eq!(folder.json("evil")[0]["file"], name);
}

#[cfg(target_os = "linux")]
#[test]
fn greedy_files_fit_in_a_gigabyte_and_a_full_disk_is_an_error() {
    let folder = Folder::new();
    let shell = |script: &str| {
        Command::new("sh")
            .args(["-c", script, PROGRAM])
            .current_dir(&folder.0)
            .output()
            .unwrap()
            .status
            .code()
    };
    for (bytes, name) in crate::limits::greedy() {
        folder.save("greedy.cbor", &bytes);
        assert_eq!(shell("ulimit -v 1000000; exec \"$0\" greedy.cbor"), Some(3), "{name}");
    }
    assert_eq!(shell("exec \"$0\" good.cbor > /dev/full"), Some(2));
}

#[test]
fn the_problem_file_reports_its_title_and_its_limits() {
    let folder = Folder::new();
    folder.save("titled.ncm", b"Example (a)\nx, 1\n2x, 2");
    let (code, _, errors) = folder.run("good.cbor --problem titled.ncm");
    assert!(code == 0 && errors.contains("skipped the title `Example (a)`"), "{errors}");
    folder.save("field.ncm", b"field GF(2)\nx, 1\n2x, 2");
    assert_eq!(folder.run("good.cbor --problem field.ncm").0, 2);
    folder.save("long.ncm", b"1e100000");
    let (code, output, _) = folder.run("good.cbor --problem long.ncm");
    assert!(code == 3 && output.contains("--limit digits="), "{output}");
}

#[test]
fn names_that_look_alike_are_told_by_code_point() {
    let folder = Folder::new();
    folder.save("two.cbor", &certificate("A + Α", 1, corner(&[&[1], &[]], 1), full(1)).encode());
    let (code, _, errors) = folder.run("two.cbor");
    assert!(code == 0 && errors.contains("A (U+0041) and Α (U+0391)"), "{errors}");
    folder.save("greek.ncm", "χ, 1\n2χ, 2".as_bytes());
    assert!(folder.run("good.cbor --problem greek.ncm").2.contains("U+03C7"));
    assert_eq!(folder.run("good.cbor").2, "");
}

#[cfg(unix)]
#[test]
fn a_skipped_link_is_named() {
    let folder = Folder::new();
    folder.save("archive/a.cbor", &doubled().encode());
    std::os::unix::fs::symlink(folder.0.path(), folder.0.path().join("archive/more")).unwrap();
    let (code, _, errors) = folder.run("archive");
    assert!(code == 0 && errors.contains("archive/more: skipped this link"), "{errors}");
}
