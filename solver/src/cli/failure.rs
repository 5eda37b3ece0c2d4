//! Why a command failed: its exit code, and its message for people and for programs.

use crate::internal::Judged;
use crate::{Error, InputError};
use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use ncrank_check::internal::printable;
use ncrank_formats::internal::shortened;
use serde_json::{Map, Value};

pub const BAD_INPUT: u8 = 2;
pub const OVER_LIMIT: u8 = 3;
pub const OWN_FAULT: u8 = 4;

/// So many characters are shown on each side of the caret.
const CONTEXT: usize = 60;

#[derive(Clone)]
pub struct Failure {
    pub code: u8,
    pub reason: String,
    /// The offending line with a caret under it.
    pub snippet: Option<String>,
    /// Further keys for `--json`.
    pub details: Map<String, Value>,
    /// What was known about the input by then.
    pub steps: Box<[Judged]>,
    pub warnings: Box<[String]>,
}

impl Failure {
    pub fn new(code: u8, reason: impl Into<String>) -> Self {
        Self {
            code,
            reason: shortened(reason.into()),
            snippet: None,
            details: Map::new(),
            steps: [].into(),
            warnings: [].into(),
        }
    }

    pub fn input(file: &str, error: &InputError) -> Self {
        let code = if error.is_out_of_memory { OVER_LIMIT } else { BAD_INPUT };
        let Some((line, column)) = error.position else {
            return Self::new(code, format!("{file}: {}", error.message));
        };
        let snippet = error.line_text.as_ref().map(|text| snippet(text, line, column));
        Self {
            snippet,
            ..Self::new(BAD_INPUT, format!("{file}:{line}:{column}: {}", error.message))
        }
    }

    /// Names the input, unless the message does already.
    pub fn about(mut self, name: &str) -> Self {
        if !self.reason.starts_with(name) {
            self.reason = format!("{name}: {}", self.reason);
        }
        self
    }

    pub fn status(&self) -> &'static str {
        if self.code == OVER_LIMIT { "over-limit" } else { "error" }
    }

    pub fn print(&self) {
        let snippet = self.snippet.as_ref().map_or(String::new(), |snippet| format!("{snippet}\n"));
        crate::cli::console::error(&format!("error: {}\n{snippet}", printable(&self.reason)));
    }
}

fn snippet(text: &str, line: usize, column: usize) -> String {
    let skipped = column.saturating_sub(CONTEXT + 1);
    let shown = |character: char| {
        if character == '\t' { " ".into() } else { printable(&character.to_string()) }
    };
    let mut characters = text.chars().skip(skipped).map(shown);
    let before: String = characters.by_ref().take(column.saturating_sub(skipped + 1)).collect();
    let before = if skipped > 0 { format!("...{before}") } else { before };
    let blamed = characters.next().unwrap_or_else(|| " ".into());
    let span = before.len()..before.len() + blamed.len();
    let source = before + &blamed + &characters.take(CONTEXT).collect::<String>();
    let snippet =
        Snippet::source(source).line_start(line).annotation(AnnotationKind::Primary.span(span));
    Renderer::styled()
        .render(&[annotate_snippets::Group::with_level(Level::ERROR).element(snippet)])
}

impl From<String> for Failure {
    fn from(reason: String) -> Self {
        Self::new(BAD_INPUT, reason)
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let (code, details): (u8, Vec<(&str, Value)>) = match error {
            Error::Undefined(_) => (BAD_INPUT, vec![("verdict", "undefined".into())]),
            Error::Undecided(_) => (OVER_LIMIT, vec![("verdict", "undecided".into())]),
            Error::Unsupported(_) => (BAD_INPUT, vec![]),
            Error::Stopped { lower, upper, .. } => {
                (OVER_LIMIT, vec![("lower", lower.into()), ("upper", upper.into())])
            }
            Error::TooLarge(_) => (OVER_LIMIT, vec![]),
            _ => (OWN_FAULT, vec![]),
        };
        let details = details.into_iter().map(|(key, value)| (key.to_owned(), value)).collect();
        Self { details, ..Self::new(code, error.to_string()) }
    }
}
