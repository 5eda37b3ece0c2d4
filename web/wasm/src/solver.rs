//! Reading, solving and explaining. Nothing here gives a verdict: the page asks the checker.

use crate::{answer, view};
use clap::ValueEnum;
use ncrank::internal::{Explanation, Imported, import, remarks};
use ncrank::{Certificate, Error, Format, InputError, Limits, Options, ReadOptions};
use ncrank_formats::internal::variable_like_identity;
use serde_json::{Value, json};
use std::time::Duration;

fn failure(status: &str, reason: impl ToString) -> Value {
    json!({ "status": status, "reason": reason.to_string() })
}

fn of_input(error: InputError) -> Value {
    json!({ "status": "error", "reason": error.message, "position": error.position })
}

fn of_solver(error: Error) -> Value {
    let status = match error {
        Error::Undefined(_) => "undefined",
        Error::Undecided(_) => "undecided",
        Error::TooLarge(_) | Error::Stopped { .. } => "over-limit",
        _ => "error",
    };
    let reason = error.to_string();
    failure(status, reason.strip_prefix(&format!("{status}: ")).unwrap_or(&reason))
}

/// The request is `{text, format, field}`. An empty format or field is left to the text.
fn imported(request: &[u8]) -> Result<Imported, Value> {
    let request: Value =
        serde_json::from_slice(request).map_err(|error| failure("error", error))?;
    let [text, format, field] =
        ["text", "format", "field"].map(|key| request[key].as_str().unwrap_or(""));
    let mut options = ReadOptions::default();
    options.format = Format::from_str(format, true).ok();
    if !field.trim().is_empty() {
        options.field = Some(field.trim().parse().map_err(|error| failure("error", error))?);
    }
    if options.format.is_some() {
        return import(text.as_bytes(), &options).map_err(of_input);
    }
    let as_given = import(text.as_bytes(), &options);
    // There is no command here to say that it is an identity, so that reading is tried as well.
    options.format = Some(Format::Identity);
    let as_identity = |text: &str| import(text.as_bytes(), &options);
    match as_given {
        // In a file, a plain identity may have a variable I. Someone who types one here means the identity.
        Ok(imported) if variable_like_identity(&imported.statement).is_some() => {
            let Ok(mut meant) = as_identity(&format!("I: identity\n{text}")) else {
                return Ok(imported);
            };
            meant.warnings.push("I is read as the identity matrix. To make it a variable, choose the format `native`".into());
            Ok(meant)
        }
        Ok(imported) => Ok(imported),
        Err(error) => {
            let is_equation = text.contains('=') && !text.contains(['[', '{', '&']);
            as_identity(text).map_err(|second| of_input(if is_equation { second } else { error }))
        }
    }
}

fn without_certificate(job: impl FnOnce(&[u8]) -> Result<Value, Value>) -> usize {
    answer(|request| (job(request).unwrap_or_else(|failure| failure), Vec::new()))
}

fn verified(bytes: &[u8]) -> Result<Certificate, Value> {
    ncrank::check(bytes, &Limits::default()).map_err(|error| failure("error", error))
}

#[unsafe(no_mangle)]
pub extern "C" fn read() -> usize {
    without_certificate(|request| {
        let Imported { statement, warnings } = imported(request)?;
        Ok(json!({ "status": "read", "statement": view::of(&statement), "warnings": warnings }))
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn solve() -> usize {
    answer(|request| {
        let solve = |Imported { statement, .. }| {
            ncrank::solve(statement, &Options::default()).map_err(of_solver)
        };
        match imported(request).and_then(solve) {
            Ok(solution) => (json!({ "status": "solved" }), solution.certificate.encode()),
            Err(failure) => (failure, Vec::new()),
        }
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn explain() -> usize {
    without_certificate(|bytes| {
        let certificate = verified(bytes)?;
        let explanation = Explanation::new(&certificate, false).map_err(of_solver)?;
        let picture = explanation.has_zero_block().then(|| explanation.svg());
        Ok(
            json!({ "status": "explained", "blocks": explanation.typeset(), "latex": explanation.latex(), "picture": picture }),
        )
    })
}

/// How an identity fares with other shapes.
#[unsafe(no_mangle)]
pub extern "C" fn remark() -> usize {
    without_certificate(|bytes| {
        let remark = remarks(&verified(bytes)?, Duration::MAX).map(|remark| remark.to_string());
        Ok(json!({ "status": "remarked", "remark": remark }))
    })
}
