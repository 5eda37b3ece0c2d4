//! Standard output and standard error, which may be closed pipes.

use ncrank_check::internal::printable;
use std::io::{self, Write};

/// A reader that has gone is no error: `ncrank ... | head` has what it wanted.
pub fn output(bytes: &[u8]) -> Result<(), String> {
    let mut out = io::stdout().lock();
    match out.write_all(bytes).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(format!("cannot write to standard output: {error}"))
        }
        _ => Ok(()),
    }
}

/// Colours are kept only on a terminal, and never with NO_COLOR set.
pub fn error(text: &str) {
    _ = anstream::stderr().lock().write_all(text.as_bytes());
}

pub fn warning(name: &str, text: &str) {
    error(
        &(printable(&ncrank_formats::internal::shortened(format!("warning: {name}: {text}")))
            + "\n"),
    );
}

/// A word as a shell must be given it.
pub fn quoted(word: &str) -> String {
    let is_plain = word.chars().all(|sign| sign.is_alphanumeric() || "_-+./=,".contains(sign));
    printable(&match word {
        _ if is_plain && !word.is_empty() => word.into(),
        _ if word.contains('\'') && !word.contains(['"', '$', '`', '\\', '!']) => {
            format!("\"{word}\"")
        }
        _ => format!("'{}'", word.replace('\'', r"'\''")),
    })
}
