//! The command `ncrank-check`: checks each file, compares it with what the user expects, reports.

mod difference;
mod files;

use crate::host::map;
use crate::internal::{Claim, Report, printable, verify};
use crate::{Certificate, Error, Field, Limits, Statement};
use clap::Parser;
use ncrank_certs::internal::{Limit, Meter, decode_text, look_alikes, skipped_title};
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
    /// Let the variables of the problem commute, as `ncrank solve --commutative` does
    #[arg(long, requires = "problem")]
    commutative: bool,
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
        match error.limit.is_some() {
            true => (OVER_LIMIT, format!("--problem {name}: {error}")),
            false => (
                ERROR,
                format!("--problem {name}: {error}. Only the native notation is read here; {hint}"),
            ),
        }
    })?;
    skipped_title(&decode_text(&bytes))
        .inspect(|title| warn(path, &format!("skipped the title `{title}`")));
    let problem = if arguments.commutative { problem.commutative(&limits) } else { Ok(problem) };
    Ok((limits, Some(problem.map_err(|why| (ERROR, format!("--problem {name}: {why}")))?)))
}

/// The verified claim, its statement and the warnings; or an exit code and the reason for it.
type Outcome = Result<(Claim, Option<String>, Vec<String>), (usize, String)>;

fn judge((path, found): &files::Found, arguments: &Arguments, setting: &Setting) -> Outcome {
    let (limits, problem) = setting.as_ref().map_err(Clone::clone)?;
    found.as_ref().map_err(|error| (ERROR, error.to_string()))?;
    let failure = |error| match error {
        Error::OverLimit(reason) => (OVER_LIMIT, reason),
        rejection => (REJECTED, rejection.to_string()),
    };
    limits.allow(Limit::Bytes, path.metadata().map_or(0, |file| file.len())).map_err(failure)?;
    let bytes = files::read(path, limits).map_err(|error| (ERROR, error.to_string()))?;
    let meter = Meter::new(limits, bytes.len());
    let certificate = Certificate::decode_metered(&bytes, &meter).map_err(failure)?;
    drop(bytes);
    let verified = verify(&certificate, &meter).map_err(failure)?;

    let (sentence, statement) = (verified.sentence(), &certificate.statement);
    if arguments.show || problem.as_ref().is_some_and(|problem| problem != statement) {
        // The text of a node is copied once for each level above it.
        let nodes: usize = statement.parts().expressions().map(Vec::len).sum();
        let longest = statement.names().map(str::len).max().unwrap_or(0) as u64;
        meter.spend(nodes, meter.peak(Limit::Nesting) * (longest + 4) / 4).map_err(failure)?;
    }
    let mut warnings = look_alikes(&[statement].into_iter().chain(problem).collect::<Vec<_>>());
    if statement.is_identity() && statement.variables().iter().any(|name| name == "I") {
        warnings.push("in this statement, I is a variable and not the identity matrix".into());
    }
    warnings.dedup();
    warnings.iter().for_each(|warning| warn(path, warning));
    let mismatch = if let Some(problem) =
        problem.as_ref().filter(|problem| ***problem != *verified.statement())
    {
        format!("it is about another problem, {}", difference::first([statement, problem]))
    } else if arguments.digest.as_ref().is_some_and(|digest| *digest != sentence.digest) {
        "it has another digest".into()
    } else if arguments.rank.is_some_and(|rank| rank != sentence.ncrank) {
        "it proves another rank".into()
    } else {
        let (shown, dimension) =
            (arguments.show.then(|| statement.to_string()), certificate.dimension());
        return Ok((Claim { sentence, dimension }, shown, warnings));
    };
    Err((REJECTED, format!("{mismatch}: {sentence}")))
}

/// Reports on one file, and returns its exit code.
fn report(file: String, outcome: Outcome, json: bool, out: &mut String) -> usize {
    let (code, outcome, shown, warnings) = match outcome {
        Ok((claim, shown, warnings)) => (0, Ok(claim), shown, warnings),
        Err((code, reason)) => (code, Err(reason), None, Vec::new()),
    };
    let detail = outcome.as_ref().map_or_else(String::clone, |claim| claim.sentence.to_string());
    let line = printable(&format!("{} {file}: {detail}", STATUSES[code].to_uppercase())) + "\n";
    if code == ERROR {
        _ = io::stderr().write_all(line.as_bytes());
    }
    if json {
        let mut report = Report::new(file, STATUSES[code], outcome);
        report.extra.extend(shown.map(|text| ("statement".into(), text.into())));
        report.extra.insert("warnings".into(), warnings.into());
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
        let mut out = String::new();
        let outcomes = map(batch.len(), |index| judge(&batch[index], &arguments, &setting));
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
