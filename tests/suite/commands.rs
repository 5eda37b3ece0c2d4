//! `ncrank solve`, `identity` and `convert` on saved files.

use crate::support::matrices::Matrix;
use crate::support::programs::{Folder, SKEW};
use crate::support::{Dice, statement};
use serde_json::json;

#[test]
fn solve_then_check() {
    let (folder, digest) =
        (Folder::with(&[("in/skew.v2.ncm", SKEW)]), statement(SKEW, "Q").digest());
    let expected = format!(
        "noncommutative rank: 3\ncommutative rank: 2 (at least; found at a random point, not certified)\nmatrix: 3 x 3 over Q\n\
         variables: x, y, z\nwitness: 2 x 2 matrices\ndigest: {digest}\ncertificate: skew.v2.cbor (verified)\n"
    );
    let ran = folder.run("ncrank solve in/skew.v2.ncm");
    assert_eq!((ran.code, ran.output, ran.errors), (0, expected, String::new()));
    folder.expect(
        &format!("ncrank-check skew.v2.cbor --problem in/skew.v2.ncm --rank 3 --digest {digest}"),
        0,
        "VERIFIED",
    );

    let ran = folder.run("ncrank solve - --json --no-check --method paper < in/skew.v2.ncm");
    let expected = json!({
        "file": "-", "status": "solved", "ncrank": 3, "rows": 3, "cols": 3, "field": "Q", "dimension": 2,
        "digest": digest, "certificate": format!("{}.cbor", &digest[..12]), "warnings": [],
    });
    assert_eq!(ran.objects(), [expected]);
    folder.expect("ncrank solve in/skew.v2.ncm --field 7 -o - | ncrank-check - --problem in/skew.v2.ncm --field 7", 0, "GF(7)");
    assert_eq!(folder.list(""), [&format!("{}.cbor", &digest[..12]), "in", "skew.v2.cbor"]);
}

#[test]
fn bad_input_has_a_place_and_writes_nothing() {
    let folder = Folder::with(&[("bad.ncm", "x, y\nα, 2 +* z\n"), ("half.ncm", "x/2, 1")]);
    let ran =
        folder.expect("ncrank solve bad.ncm --json", 2, "error: bad.ncm:2:7: expected a number");
    assert!(
        ran.errors.contains("2 | α, 2 +* z\n  |       ^") && !ran.errors.contains('\u{1b}'),
        "{}",
        ran.errors
    );
    assert!(ran.objects()[0]["status"] == "error" && ran.objects()[0]["reason"].is_string());
    folder.expect("ncrank solve missing.ncm", 2, "missing.ncm: cannot read it");
    folder.expect("ncrank solve half.ncm --field 2", 2, "denominator is zero in GF(2)");
    folder.expect("ncrank solve half.ncm --field 91", 2, "prime");
    folder.expect(
        "ncrank solve half.ncm --field 7 --factorization rational",
        2,
        "proves nothing over GF(7)",
    );
    folder.expect("ncrank solve half.ncm bad.ncm", 2, "--out-dir");
    folder.expect("ncrank solve half.ncm -o nowhere/proof.cbor", 2, "no folder nowhere");
    folder.expect("ncrank solve half.ncm --time-limit soon", 2, "seconds");
    assert_eq!(folder.list(""), ["bad.ncm", "half.ncm"]);
}

#[test]
fn only_a_certificate_of_the_same_statement_is_replaced() {
    let folder =
        Folder::with(&[("skew.ncm", SKEW), ("other.ncm", "x, y"), ("notes.txt", "precious")]);
    folder.expect("ncrank solve skew.ncm && ncrank solve skew.ncm --upper pit", 0, "verified");
    let proof = folder.read("skew.cbor");
    folder.expect("ncrank solve other.ncm -o skew.cbor", 2, "a different statement");
    folder.expect("ncrank solve skew.ncm --field 7", 2, "--force");
    folder.expect("ncrank solve skew.ncm -o notes.txt", 2, "no certificate");
    folder.expect("ncrank convert skew.ncm -o notes.txt", 2, "--force");
    folder.expect("ncrank explain skew.cbor --svg notes.txt", 2, "--force");
    assert!(folder.read("skew.cbor") == proof && folder.read("notes.txt") == b"precious");
    folder.expect(
        "ncrank solve other.ncm -o skew.cbor --force && ncrank-check skew.cbor --problem other.ncm",
        0,
        "VERIFIED",
    );
    folder.expect("ncrank solve skew.ncm -o /dev/null && test -c /dev/null", 0, "rank: 3");
}

#[test]
fn threads_change_no_byte() {
    let mut dice = Dice::new(1);
    let matrix =
        Matrix::covered(70, 70, (30, 35), &mut dice).direct_sum(&Matrix::skew()).hidden(&mut dice);
    let folder = Folder::with(&[("m.ncm", &matrix.text())]);
    for threads in [1, 2, 5] {
        folder.expect(
            &format!("ncrank solve m.ncm --threads {threads} -o {threads}.cbor"),
            0,
            "noncommutative rank: 68",
        );
    }
    assert!(
        folder.read("1.cbor") == folder.read("2.cbor")
            && folder.read("1.cbor") == folder.read("5.cbor")
    );
}

#[test]
fn rounds_of_the_paper_are_logged() {
    let ran = Folder::with(&[("skew.ncm", SKEW)]).expect(
        "ncrank solve skew.ncm --method paper -v",
        0,
        "round 2: rank 3, monomial ",
    );
    assert!(
        ran.errors.contains(
            "round 1: rank 2, monomial x[1,1], size 2 after the increment, 1 after control"
        ),
        "{}",
        ran.errors
    );
}

#[test]
fn identities_have_verdicts_and_exit_codes() {
    let folder = Folder::with(&[("law.txt", "# Two lines.\ninv(x*y) =\n  inv(y)*inv(x)\n")]);
    folder.expect("ncrank identity law.txt", 0, "holds over Q: inv(x*y) = inv(y)*inv(x)");
    folder.expect(
        "ncrank-check law.cbor --problem law.txt",
        0,
        "the identity inv(x*y) = inv(y)*inv(x) holds",
    );
    folder.expect("ncrank identity '-v*h = -(v*h)'", 0, "holds");
    folder.expect("echo 'x + x = 0' | ncrank identity --field 2", 0, "holds over GF(2)");
    folder.expect(
        "ncrank identity 'x^2 = 1'",
        1,
        "counterexample:\n  x = 0\n  left side  = 0\n  right side = 1\n",
    );
    let object = &folder.run("ncrank identity 'x*y = y*x' --json -o no.cbor").objects()[0];
    assert!(object["verdict"] == "fails" && object["counterexample"]["variables"]["x"].is_array());
    folder.expect("ncrank-check no.cbor", 0, "x*y = y*x fails");

    let before = folder.list("");
    let ran = folder.expect("ncrank identity 'inv(inv(x - x)) = 0' --json", 2, "inv(x - x)");
    assert_eq!(ran.objects()[0]["verdict"], "undefined");
    folder.expect("ncrank identity 'x/y = 1'", 2, "x*inv(y)");
    folder.expect("ncrank identity 'x*y'", 2, "no `=`");
    folder.expect("ncrank identity 'x^99999999 = 1'", 2, "--limit nodes");
    assert_eq!(folder.list(""), before);
}

#[test]
fn converted_files_tie_a_certificate_to_its_source() {
    let market = "%%MatrixMarket matrix coordinate integer general\n2 2 2\n1 1 5\n2 1 7\n";
    let folder = Folder::with(&[("a.mtx", market), ("e.csv", "0,1\n0,0\n")]);
    folder.expect("ncrank convert a.mtx --as edmonds", 0, "x_1_1, 0\nx_2_1, 0\n");
    folder.expect("ncrank solve --pencil a.mtx e.csv -o p.cbor && ncrank convert --pencil a.mtx e.csv -o p.ncm", 0, "rank: 2");
    folder.expect("ncrank-check p.cbor --problem p.ncm --show", 0, "  5, x1\n  7, 0\n");
    folder.expect("ncrank-check p.cbor --problem a.mtx", 2, "ncrank convert a.mtx");
}

#[test]
fn limits_of_time_and_memory_leave_no_file() {
    // Factoring this over Q takes many minutes.
    let slow = Matrix::random(400, 400, &mut Dice::new(1)).text().replace("*x", "*10^40*x");
    let folder =
        Folder::with(&[("slow.ncm", &slow), ("huge.ncm", "size: 20000000 x 20000000\n(1, 1) = x")]);
    let ran = folder.expect(
        "ncrank solve slow.ncm --factorization rational --time-limit 5 --json",
        3,
        "the time limit passed",
    );
    assert!(
        ran.objects()[0]["status"] == "over-limit" && ran.objects()[0]["upper"] == 400,
        "{ran:?}"
    );
    // The signal comes once the log shows that the search runs.
    let interrupt = "ncrank solve slow.ncm --factorization rational -v 2> log & until test -s log; do sleep 0.05; done; kill $!; wait $!";
    folder.expect(
        &format!("{interrupt}; code=$?; cat log; rm log; exit $code"),
        130,
        "interrupted",
    );
    if cfg!(target_os = "linux") {
        folder.expect("ulimit -v 1000000; ncrank solve huge.ncm --threads 1", 3, "GB of memory");
    }
    assert_eq!(folder.list(""), ["huge.ncm", "slow.ncm"]);
}

#[test]
fn an_output_that_cannot_be_written_is_noticed_before_the_search() {
    let folder = Folder::with(&[("m.ncm", SKEW)]);
    let ran = folder.expect(
        &format!("ncrank solve m.ncm -v -o {}.cbor", "x".repeat(300)),
        2,
        "cannot write",
    );
    assert!(!ran.errors.contains("witness"), "{ran:?}");
}

#[test]
fn help_versions_completions_and_closed_pipes() {
    let folder = Folder::with(&[("wide.ncm", &vec!["x + y"; 50_000].join(", "))]);
    for command in [
        "ncrank",
        "ncrank solve",
        "ncrank identity",
        "ncrank convert",
        "ncrank explain",
        "ncrank-check",
    ] {
        folder.expect(&format!("{command} --help"), 0, "Examples:");
    }
    folder.expect("ncrank --version && ncrank-check --version", 0, env!("CARGO_PKG_VERSION"));
    folder.expect("ncrank completions bash", 0, "--time-limit");
    let ran =
        folder.expect("(ncrank convert wide.ncm; echo \"exit $?\" >&2) | head -c 1", 0, "exit 0");
    assert_eq!(ran.errors, "exit 0\n");
    assert!(folder.run("CLICOLOR_FORCE=1 ncrank identity 'x = '").errors.contains('\u{1b}'));
    assert!(
        !folder.run("CLICOLOR_FORCE=1 NO_COLOR=1 ncrank identity 'x = '").errors.contains('\u{1b}')
    );
}

#[test]
fn usual_mistakes_get_advice() {
    let folder = Folder::with(&[("m.ncm", SKEW)]);
    for (arguments, advice) in [
        ("--feild 7 'x = x'", "'--feild'"),
        ("'-x = -x' --jsn", "'--jsn'"),
        ("'f(x + y) = x'", "write `*`"),
        ("'x^y = x'", "a whole number"),
    ] {
        folder.expect(&format!("ncrank identity {arguments}"), 2, advice);
    }
    folder.expect("ncrank solve m.ncm --field 7 && ncrank solve m.cbor", 2, "is a certificate");
    folder.expect("ncrank-check m.cbor --problem m.ncm", 1, "--field");
}

#[test]
fn a_missing_command_is_pointed_out() {
    let folder = Folder::with(&[
        ("my matrix.ncm", SKEW),
        ("law.txt", "x*y = y*x"),
        ("young.json", r#"{"maps": [[[1]]]}"#),
    ]);
    folder.expect("ncrank solve 'my matrix.ncm' -o proof", 0, "verified");
    for (line, advice, code) in [
        ("check proof --rank 3", "ncrank-check proof --rank 3", 0),
        ("verify proof", "ncrank-check proof", 0),
        ("proof", "ncrank-check proof", 0),
        ("'my matrix.ncm' --field 7", "ncrank solve 'my matrix.ncm' --field 7", 0),
        ("law.txt", "ncrank identity law.txt", 1),
        ("young.json", "ncrank brascamp-lieb young.json", 0),
        ("\"A'' = A\"", "ncrank identity \"A'' = A\"", 0),
        ("'[[x, 1]]'", "echo '[[x, 1]]' | ncrank solve -", 0),
    ] {
        folder.expect(&format!("ncrank {line}"), 2, &format!("\n    {advice}\n"));
        folder.expect(advice, code, "");
    }
    folder.expect("ncrank solve 'A*B=B*A'", 2, "run: ncrank identity 'A*B=B*A'");
    folder.expect("ncrank solve '[x 1; 1 y]'", 2, "run: echo '[x 1; 1 y]' | ncrank solve -");
    folder.expect("ncrank identity A = B", 2, "in quotes");
    folder.expect("ncrank explain proof -o proof.tex", 2, "`> FILE`");
    folder.expect(
        "echo 'A*inv(A) = I' > i.ncm; ncrank identity i.ncm; ncrank-check i.cbor",
        0,
        "I is a variable",
    );
    folder.expect("ncrank explain i.cbor", 0, "I is a variable, and not the identity matrix");
    folder.expect("ncrank slove", 2, "a similar subcommand exists: 'solve'");
    folder.expect("ncrank identity --help", 0, "12 digits of the digest");
}

#[test]
fn a_mismatch_says_where() {
    let folder = Folder::with(&[]);
    for (proved, problem, place) in [
        ("x, y\n1, x", "x, y\n2, z", "row 2, column 1 is `1` where the problem has `2`"),
        ("x, 0", "x, x*y", "row 1, column 2 is `0` where the problem has `x*y`"),
        ("x, y", "x\ny", "its size is `1 x 2` where the problem has `2 x 1`"),
        ("x*inv(1 + y*x) = x", "x*inv(1 + y*x^2) = x", "it has `x` where the problem has `x^2`"),
        ("A: m x n\nA = A", "A: n x m\nA = A", "`A: m x n` where the problem has `A: n x m`"),
    ] {
        folder.save("a.ncm", proved);
        folder.save("b.ncm", problem);
        folder.expect(
            "ncrank solve a.ncm --force && ncrank-check a.cbor --problem b.ncm",
            1,
            place,
        );
    }
}

#[test]
fn a_verdict_is_short_and_not_ambiguous() {
    let long = format!("{} = 0", vec!["x".repeat(200); 100].join("*"));
    let folder = Folder::with(&[("long.ncm", &long), ("clash.ncm", "n: n x m\nn'' = n")]);
    let ran = folder.expect("ncrank solve long.ncm >&2 && ncrank-check long.cbor", 0, " ... fails");
    assert!(ran.output.len() < 4000 && ran.output.contains("cut short"), "{ran:?}");
    folder.expect("ncrank-check long.cbor --show", 0, &long);
    folder.expect("ncrank solve clash.ncm && ncrank-check clash.cbor", 0, "the dimension n = 1");
    for text in
        ["Al, AI", "A: m x rn\nA' = A'", "Κ: m x n\nK := Κ'\nK = K", "x₁, x1", "Ι: m x n\nΙ = Ι"]
    {
        folder.save("alike.ncm", text);
        let ran =
            folder.run("ncrank solve alike.ncm --force >&2 && ncrank-check alike.cbor --json");
        assert!(ran.objects()[0]["warnings"].to_string().contains("look alike"), "{text}: {ran:?}");
    }
}
