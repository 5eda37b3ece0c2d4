//! Files that real systems have written. `../producers/run.py --fixtures` makes them anew.

use crate::support::native;
use clap::ValueEnum;
use ncrank_formats::internal::import;
use ncrank_formats::{Format, ReadOptions};
use serde::Deserialize;
use std::{fs, path::Path};

#[derive(Deserialize)]
struct Case {
    name: String,
    text: String,
    matrix: Option<String>,
    causes: Vec<String>,
    flags: Vec<String>,
}

fn failure(case: &Case) -> Option<String> {
    let mut options = ReadOptions::default().for_file(Path::new(&case.name));
    options.format = case.flags.get(1).map(|name| Format::from_str(name, false).unwrap());
    let said = match import(case.text.as_bytes(), &options) {
        Ok(read) if case.matrix.as_deref().is_some_and(|m| native(m) == read.statement) => {
            return None;
        }
        Ok(read) => read.warnings.join("\n"),
        Err(error) => error.message,
    };
    let said = said.to_lowercase();
    let starts_word = |cause: &String| {
        said.match_indices(cause).any(|(at, _)| !said[..at].ends_with(char::is_alphabetic))
    };
    (!case.causes.iter().any(starts_word)).then(|| format!("{}: {said}", case.name))
}

#[test]
fn each_file_is_read_rightly_or_the_cause_is_named() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/producers/fixtures");
    let read = |file: std::io::Result<fs::DirEntry>| -> Vec<Case> {
        serde_json::from_slice(&fs::read(file.unwrap().path()).unwrap()).unwrap()
    };
    let cases: Vec<_> = fs::read_dir(folder).unwrap().flat_map(read).collect();
    assert!(cases.len() > 150);
    let failures: Vec<_> = cases.iter().filter_map(failure).collect();
    assert!(failures.is_empty(), "\n{}", failures.join("\n"));
}
