//! Quivers and Brascamp-Lieb data, from their JSON to the JSON of the answer.

use crate::checked::Checked;
use crate::solve::Request;
use crate::{background, errors, options};
use ncrank::ReadOptions;
use ncrank::internal::{Proof, Setting, polygon, read_datum, read_quiver};
use pyo3::prelude::*;

/// The JSON, the text, the picture, the labelled certificates and the warnings.
type Answer = (String, String, Option<String>, Vec<(String, Checked)>, Vec<String>);

/// `question` is `quiver`, `filtration` or `datum`.
#[pyfunction]
pub fn decide(
    py: Python<'_>,
    question: String,
    content: String,
    request: Request,
) -> PyResult<Answer> {
    let (options, mut reading) = (request.options()?, ReadOptions::default());
    reading.limits = options::limits(request.limits)?;
    let (progress, threads) =
        (options.progress.clone(), request.threads.unwrap_or(background::ALL_CORES));
    let result = background::run(py, threads, move || {
        let (setting, unplaced) =
            (Setting::new(&options, &reading.limits), |error: ncrank::InputError| {
                errors::input(error.message)
            });
        let (json, text, picture, proofs, mut warnings) = if question == "datum" {
            let (datum, warnings) = read_datum(content.as_bytes(), &reading).map_err(unplaced)?;
            let answer =
                ncrank::internal::brascamp_lieb(&datum, &setting).map_err(errors::of_solver)?;
            (serde_json::json!(answer), answer.to_string(), None, answer.proofs, warnings)
        } else {
            let (quiver, warnings) = read_quiver(content.as_bytes(), &reading).map_err(unplaced)?;
            let answer = ncrank::internal::quiver(&quiver, question == "filtration", &setting)
                .map_err(errors::of_solver)?;
            (
                serde_json::json!(answer),
                answer.to_string(),
                polygon(&answer),
                answer.proofs,
                warnings,
            )
        };
        let mut certificates = Vec::new();
        for Proof { label, certificate, .. } in proofs {
            let (checked, advice) = Checked::own(certificate, &reading.limits)?;
            certificates.push((label, checked));
            warnings.extend(advice);
        }
        Ok((json.to_string(), text, picture, certificates, warnings))
    });
    result.inspect_err(|_| progress.cancel())
}
