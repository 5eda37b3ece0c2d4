//! Faults in the input, and their places.

use std::fmt;

/// A fault in the input.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct InputError {
    /// The cause.
    pub message: String,
    /// The line and the column in characters, both from 1, where one place is to blame.
    pub position: Option<(usize, usize)>,
    /// The text of that line.
    pub line_text: Option<String>,
    /// For [`read_pencil`](crate::read_pencil), which of the files is to blame, from 0.
    pub file: usize,
    pub(crate) is_over_limit: bool,
    #[doc(hidden)]
    pub is_out_of_memory: bool,
}

impl fmt::Display for InputError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some((line, column)) = self.position {
            write!(out, "line {line}, column {column}: ")?;
        }
        out.write_str(&self.message)
    }
}

impl std::error::Error for InputError {}

impl InputError {
    #[doc(hidden)]
    pub fn without_place(message: impl Into<String>) -> Self {
        Self {
            message: shortened(message.into()),
            position: None,
            line_text: None,
            file: 0,
            is_over_limit: false,
            is_out_of_memory: false,
        }
    }
}

/// A fault as the readers report it. Lines and columns are counted only once, at the end.
#[derive(Clone)]
pub struct Fault {
    /// The byte offset in the decoded text.
    pub at: Option<usize>,
    pub message: String,
}

pub type Outcome<T> = Result<T, Fault>;

pub fn fail<T>(at: usize, message: impl Into<String>) -> Outcome<T> {
    Err(Fault { at: Some(at), message: message.into() })
}

impl Fault {
    pub fn locate(self, text: &str) -> InputError {
        let mut error = InputError::without_place(self.message);
        if let Some(before) = self.at.and_then(|at| text.get(..at)) {
            let start = before.rfind('\n').map_or(0, |end| end + 1);
            let column = before[start..].chars().count() + 1;
            error.position = Some((before.split('\n').count(), column));
            error.line_text = text[start..].lines().next().map(str::to_owned);
        }
        error
    }
}

/// Gives a place to an error that has none.
pub trait Blame<T> {
    fn blame(self, at: usize) -> Outcome<T>;
}

impl<T, E: Into<String>> Blame<T> for Result<T, E> {
    fn blame(self, at: usize) -> Outcome<T> {
        self.or_else(|message| fail(at, message))
    }
}

/// A message without its middle, if it has grown long by what it quotes.
pub fn shortened(message: String) -> String {
    if message.len() <= 2000 {
        return message;
    }
    let (head, tail) =
        (message.floor_char_boundary(600), message.ceil_char_boundary(message.len() - 600));
    format!("{} [... {} bytes ...] {}", &message[..head], tail - head, &message[tail..])
}

/// A piece of the input for a message: in backticks, and cut short if it is long.
pub fn quoted(text: &str) -> String {
    match text.char_indices().nth(40) {
        _ if text.contains('\u{fffd}') => "a byte that is not UTF-8".into(),
        Some((cut, _)) => format!("`{}...`", &text[..cut]),
        None => format!("`{text}`"),
    }
}
