//! The commands `quiver` and `brascamp-lieb`: one answer, with several certificates.

use crate::cli::arguments::{BrascampLieb, Quiver, Stability};
use crate::cli::destination::{Destination, Plan, save, with_ending};
use crate::cli::failure::{Failure, OVER_LIMIT};
use crate::cli::source::{self, Source};
use crate::cli::{console, job, solve, store};
use crate::internal::{Proof, Setting, polygon, read_datum, read_quiver};
use crate::{InputError, ReadOptions};
use ncrank_check::internal::{Report, printable};
use serde_json::{Value, json};
use std::path::Path;

const ANSWER_IS_NO: u8 = 1;

struct Answer {
    is_no: bool,
    text: String,
    json: Value,
    proofs: Vec<Proof>,
    picture: Option<String>,
}

type Read<T> = fn(&[u8], &ReadOptions) -> Result<(T, Vec<String>), InputError>;

pub fn quiver(Quiver { common, filtration, svg }: Quiver) -> Result<u8, Failure> {
    let (reading, wants_filtration) = (common.reading.options()?, filtration || svg.is_some());
    run(&common, reading, svg.as_deref(), read_quiver, move |quiver, setting| {
        let answer = crate::internal::quiver(quiver, wants_filtration, setting)?;
        let (text, json, picture) = (answer.to_string(), json!(answer), polygon(&answer));
        Ok(Answer { is_no: !answer.semistable, text, json, proofs: answer.proofs, picture })
    })
}

pub fn brascamp_lieb(BrascampLieb { common, exponents }: BrascampLieb) -> Result<u8, Failure> {
    let mut reading = common.reading.options()?;
    reading.exponents = exponents;
    run(&common, reading, None, read_datum, |datum, setting| {
        let answer = crate::internal::brascamp_lieb(datum, setting)?;
        let (text, json) = (answer.to_string(), json!(answer));
        Ok(Answer { is_no: answer.is_infinite(), text, json, proofs: answer.proofs, picture: None })
    })
}

fn run<T: 'static>(
    common: &Stability,
    reading: ReadOptions,
    svg: Option<&Path>,
    read: Read<T>,
    decide: impl FnOnce(&T, &Setting) -> Result<Answer, crate::Error> + Send + 'static,
) -> Result<u8, Failure> {
    let (solving, name) = (&common.solving, common.file.display().to_string());
    let (watch, options) = (solve::prepare(solving)?, solving.options());
    let (file, limits, check) = (common.file.clone(), reading.limits.clone(), !solving.no_check);
    let (progress, deadline) = (options.progress.clone(), watch.deadline());
    let compute = move || {
        let name = file.display().to_string();
        let (question, warnings) = read(&source::read(&file, &reading.limits)?, &reading)
            .map_err(|error| Failure::input(&name, &error))?;
        warnings.iter().for_each(|warning| console::warning(&name, warning));
        let answer = decide(&question, &Setting::new(&options, &reading.limits))?;
        options.progress.set_phase("checking the certificates");
        let mut files = Vec::new();
        for Proof { certificate, label, .. } in &answer.proofs {
            files.push(certificate.encode());
            if check {
                job::check(
                    certificate,
                    &files[files.len() - 1],
                    Path::new("FILE"),
                    &format!("{name}, {label}"),
                )?;
            }
        }
        Ok((answer, files))
    };
    let folder = common.out_dir.as_deref().unwrap_or(Path::new(""));
    let outcome = prepare_outputs(folder, svg, solving.force).and_then(|()| watch.run(&progress, compute)).and_then(|(mut answer, files)| {
        let (stem, mut listed) = (Source::File(common.file.clone()).stem(), Vec::new());
        for (Proof { label, flag, certificate }, bytes) in answer.proofs.iter().zip(files) {
            let stem = Some(stem.as_ref().map_or(label.into(), |stem| with_ending(stem, &format!("-{label}"))));
            let destination = Destination::Folder { folder: folder.into(), stem, shared: false };
            let (path, state) = match destination.plan(certificate.statement(), solving.force, &limits)? {
                Plan::Keep(path, _) => (path, "kept, verified"),
                Plan::Write { path, replace } => {
                    save(&path, replace, certificate.statement(), &bytes, deadline)?;
                    (path, if check { "verified" } else { "not checked" })
                }
            };
            answer.text += &(printable(&format!("certificate: {} ({state}), for convert {flag}", path.display())) + "\n");
            let (digest, rank) = (certificate.statement().digest(), certificate.rank());
            listed.push(json!({ "file": path.display().to_string(), "label": label, "convert": flag, "ncrank": rank, "digest": digest }));
        }
        if let Some((path, picture)) = svg.zip(answer.picture.as_ref()) {
            store::write(path, picture.as_bytes(), true)?;
        }
        answer.json["certificates"] = listed.into();
        Ok(answer)
    });
    report(
        outcome.map_err(|failure| without_bounds(failure).about(&name)),
        name,
        check,
        solving.json,
    )
}

fn prepare_outputs(folder: &Path, svg: Option<&Path>, force: bool) -> Result<(), Failure> {
    std::fs::create_dir_all(folder)
        .map_err(|error| format!("cannot make {}: {error}", folder.display()))?;
    store::try_folder(&folder.join("certificate.cbor"))?;
    match svg {
        Some(path) if path == "-" => {
            Err(String::from("--svg needs a file, as the answer takes standard output").into())
        }
        Some(path) if path.is_file() && !force && !store::is_picture(path) => Err(format!(
            "{} exists and is no picture by ncrank; --force replaces it",
            path.display()
        )
        .into()),
        _ => svg.map_or(Ok(()), store::try_folder),
    }
}

/// The bounds are those of one rank among several, and would mean nothing to the user.
fn without_bounds(mut failure: Failure) -> Failure {
    if failure.code == OVER_LIMIT {
        failure.reason.truncate(failure.reason.find("; the rank is between").unwrap_or(usize::MAX));
        failure.details.clear();
    }
    failure
}

fn report(
    outcome: Result<Answer, Failure>,
    name: String,
    checked: bool,
    as_json: bool,
) -> Result<u8, Failure> {
    let (code, text) = match outcome {
        Ok(mut answer) => {
            answer.json["file"] = name.into();
            answer.json["status"] = if checked { "verified" } else { "solved" }.into();
            (
                if answer.is_no { ANSWER_IS_NO } else { 0 },
                if as_json { format!("{}\n", answer.json) } else { answer.text },
            )
        }
        Err(failure) => {
            failure.print();
            let line = Report::new(name, failure.status(), Err(failure.reason)).json() + "\n";
            (failure.code, if as_json { line } else { String::new() })
        }
    };
    Ok(console::output(text.as_bytes()).map(|()| code)?)
}
