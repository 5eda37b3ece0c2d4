//! The command `ncrank-check`: checks each file, compares it with what the user expects, reports.

mod files;

use crate::internal::{Claim, Report, map, printable};
use crate::{Error, Field, Limits, Statement, check};
use clap::Parser;
use ncrank_certs::internal::{Limit, decode_text, look_alikes, skipped_title};
use std::io::{self, Write};
use std::{ffi::OsString, path::Path, path::PathBuf};

const AFTER_HELP: &str = "\
Examples:
  ncrank-check proof.cbor --show             what does this file prove?
  ncrank-check proof.cbor --problem my.ncm   is it about my matrix?
  ncrank-check archive/ --json               every .cbor file below a folder

Exit codes: 0 all verified, 1 rejected, 2 error, 3 over a limit (no verdict).";

/// Verifies certificates of noncommutative rank, exactly.
#[derive(Parser)]
#[command(name = "ncrank-check", version, after_help = AFTER_HELP)]
struct Arguments {
    /// Certificates, folders of them, or - for standard input
    #[arg(required = true, value_name = "CERT|DIR")]
    paths: Vec<PathBuf>,
    /// Require the matrix or identity in this file, in the native notation
    #[arg(long, value_name = "FILE")]
    problem: Option<PathBuf>,
    /// The field of the problem, if its file states none
    #[arg(long, value_name = "Q|PRIME", requires = "problem")]
    field: Option<Field>,
    /// Require this digest, all 64 digits of it
    #[arg(long, value_name = "HEX", value_parser = digest)]
    digest: Option<String>,
    /// Require this rank
    #[arg(long, value_name = "R")]
    rank: Option<usize>,
    /// Print the statement of each verified certificate
    #[arg(long)]
    show: bool,
    /// Print one JSON object for each file
    #[arg(long)]
    json: bool,
    /// Change a limit: bytes, size, dimension, digits, nesting, nodes, work or memory
    #[arg(long, value_name = "NAME=N")]
    limit: Vec<String>,
}

fn digest(text: &str) -> Result<String, &'static str> {
    let valid = text.len() == 64 && text.bytes().all(|digit| digit.is_ascii_hexdigit());
    valid.then(|| text.to_ascii_lowercase()).ok_or("a digest has 64 hexadecimal digits")
}

/// The statuses, by their exit codes.
const STATUSES: [&str; 4] = ["verified", "rejected", "error", "over-limit"];
const REJECTED: usize = 1;
const ERROR: usize = 2;
const OVER_LIMIT: usize = 3;

/// The limits and the statement of `--problem`, or why they cannot be had.
type Setting = Result<(Limits, Option<Statement>), (usize, String)>;

fn warn(path: &Path, text: &str) {
    _ = writeln!(io::stderr(), "{}", printable(&format!("WARNING {}: {text}", path.display())));
}

fn setting(arguments: &Arguments) -> Setting {
    let limits = Limits::from_flags(&arguments.limit).map_err(|fault| (ERROR, fault))?;
    let Some(path) = &arguments.problem else { return Ok((limits, None)) };
    let name = path.display();
    let bytes = files::read(path, &limits)
        .map_err(|error| (ERROR, format!("--problem {name}: {error}")))?;
    let problem = Statement::read(&bytes, arguments.field, &limits).map_err(|error| {
        let hint = format!("for any other format, first run `ncrank convert {name} > problem.ncm`");
        match Limits::is_cause_of(&error.message) {
            true => (OVER_LIMIT, format!("--problem {name}: {error}")),
            false => (
                ERROR,
                format!("--problem {name}: {error}. Only the native notation is read here; {hint}"),
            ),
        }
    })?;
    skipped_title(&decode_text(&bytes))
        .inspect(|title| warn(path, &format!("skipped the title `{title}`")));
    Ok((limits, Some(problem)))
}

/// The verified claim and its statement, or an exit code and the reason for it.
type Outcome = Result<(Claim, Option<String>), (usize, String)>;

fn judge((path, found): &files::Found, arguments: &Arguments, setting: &Setting) -> Outcome {
    let (limits, problem) = setting.as_ref().map_err(Clone::clone)?;
    found.as_ref().map_err(|error| (ERROR, error.to_string()))?;
    let failure = |error| match error {
        Error::OverLimit(reason) => (OVER_LIMIT, reason),
        rejection => (REJECTED, rejection.to_string()),
    };
    limits.allow(Limit::Bytes, path.metadata().map_or(0, |file| file.len())).map_err(failure)?;
    let bytes = files::read(path, limits).map_err(|error| (ERROR, error.to_string()))?;
    let certificate = check(&bytes, limits).map_err(failure)?;

    let (claim, statement) = (Claim::of(&certificate), certificate.statement());
    let names = statement.names().chain(problem.iter().flat_map(Statement::names));
    look_alikes(names).iter().for_each(|warning| warn(path, warning));
    if statement.is_identity() && statement.variables().iter().any(|name| name == "I") {
        warn(path, "in this statement, I is a variable and not the identity matrix");
    }
    let mismatch = if problem.as_ref().is_some_and(|problem| problem.field() != statement.field()) {
        "it is about another problem, over another field (see --field)"
    } else if problem.as_ref().is_some_and(|problem| problem != statement) {
        "it is about another problem"
    } else if arguments.digest.as_ref().is_some_and(|digest| *digest != claim.digest) {
        "it has another digest"
    } else if arguments.rank.is_some_and(|rank| rank != claim.ncrank) {
        "it proves another rank"
    } else {
        return Ok((claim, arguments.show.then(|| statement.to_string())));
    };
    Err((REJECTED, format!("{mismatch}: {claim}")))
}

/// Reports on one file, and returns its exit code.
fn report(file: String, outcome: Outcome, json: bool, out: &mut String) -> usize {
    let (code, outcome, shown) = match outcome {
        Ok((claim, shown)) => (0, Ok(claim), shown),
        Err((code, reason)) => (code, Err(reason), None),
    };
    let detail = outcome.as_ref().map_or_else(String::clone, Claim::to_string);
    let line = printable(&format!("{} {file}: {detail}", STATUSES[code].to_uppercase())) + "\n";
    if code == ERROR {
        _ = io::stderr().write_all(line.as_bytes());
    }
    if json {
        let mut report = Report::new(file, STATUSES[code], outcome);
        report.extra.extend(shown.map(|text| ("statement".into(), text.into())));
        *out += &(report.json() + "\n");
    } else if code != ERROR {
        *out += &line;
        // Indented, so that no line of a statement can pass for a verdict.
        out.extend(shown.unwrap_or_default().lines().map(|line| format!("  {line}\n")));
    }
    code
}

/// Runs the program with this command line, and returns its exit code.
pub fn run(line: Vec<OsString>) -> u8 {
    let arguments = Arguments::parse_from(line);
    let setting = setting(&arguments);
    let found: Vec<_> = arguments.paths.iter().flat_map(|path| files::find(path)).collect();
    let (mut counts, mut output_failed) = ([0; 4], false);
    // A closed pipe stops nothing: the exit code must still speak for every file.
    let mut print = |text: &str| {
        let written = io::stdout().write_all(text.as_bytes());
        if let Some(error) = written.err().filter(|e| e.kind() != io::ErrorKind::BrokenPipe) {
            _ = writeln!(io::stderr(), "ERROR cannot write the report: {error}");
            output_failed = true;
        }
    };
    for batch in found.chunks(256) {
        let job = |(): &mut (), index: usize| judge(&batch[index], &arguments, &setting);
        let mut out = String::new();
        let outcomes = map(0..batch.len(), batch.len() > 1, || (), job);
        for ((path, _), outcome) in batch.iter().zip(outcomes) {
            counts[report(path.display().to_string(), outcome, arguments.json, &mut out)] += 1;
        }
        print(&out);
    }
    if found.len() > 1 || arguments.paths[0].is_dir() {
        let [verified, rejected, errors, over] = counts;
        let totals = format!(
            "{verified} verified, {rejected} rejected, {errors} errors, {over} over-limit\n"
        );
        if arguments.json { _ = io::stderr().write_all(totals.as_bytes()) } else { print(&totals) }
    }
    counts[ERROR] += usize::from(output_failed);
    let worst = [REJECTED, ERROR, OVER_LIMIT].into_iter().find(|code| counts[*code] > 0);
    worst.unwrap_or(0) as u8
}
