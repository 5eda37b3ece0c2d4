//! Tells the format of a text that is not native. Without a clear mark, the native error stands.

use super::entry::dialect::{self, Dialect};
use super::literal::{latex, marks};
use super::numeric::{market, sdpa, sms};
use super::options::Format;
use super::text::lines;
use super::{json, table};

#[derive(Clone, Copy)]
pub enum Reader {
    MatrixMarket,
    Sms,
    Sdpa,
    Json,
    Table,
    Latex,
    Literal(&'static Dialect),
}

impl Reader {
    /// The reader of a format other than the native one.
    pub fn of(format: Format) -> Option<Self> {
        Some(match format {
            Format::Native => return None,
            Format::MatrixMarket => Self::MatrixMarket,
            Format::Sms => Self::Sms,
            Format::Sdpa => Self::Sdpa,
            Format::Json => Self::Json,
            Format::Csv => Self::Table,
            Format::Latex => Self::Latex,
            Format::Macaulay2 => Self::Literal(&dialect::MACAULAY2),
            Format::Mathematica => Self::Literal(&dialect::MATHEMATICA),
            Format::Sympy => Self::Literal(&dialect::SYMPY),
            Format::Numpy => Self::Literal(&dialect::NUMPY),
            Format::Matlab => Self::Literal(&dialect::MATLAB),
            Format::Julia => Self::Literal(&dialect::JULIA),
            Format::Sage => Self::Literal(&dialect::SAGE),
            Format::Maple => Self::Literal(&dialect::MAPLE),
            Format::Singular => Self::Literal(&dialect::SINGULAR),
        })
    }
}

pub fn detect(text: &str) -> Option<Reader> {
    if market::banner_words(text).is_some() {
        Some(Reader::MatrixMarket)
    } else if has_native_header(text) {
        None
    } else if sms::is_marked(text) {
        Some(Reader::Sms)
    } else if sdpa::is_marked(text) {
        Some(Reader::Sdpa)
    } else if json::is_marked(text) {
        Some(Reader::Json)
    } else if latex::is_marked(text) {
        Some(Reader::Latex)
    } else if let Some(dialect) = marks::dialect_of(text) {
        Some(Reader::Literal(dialect))
    } else {
        table::marks::is_marked(text).then_some(Reader::Table)
    }
}

/// A header is the first line of code, or the second after a title.
fn has_native_header(text: &str) -> bool {
    let code = lines(text).map(|line| line.text.trim()).filter(|line| !line.starts_with('#'));
    let mut keys = code.take(2).filter_map(|line| line.split_once(':'));
    keys.any(|(key, _)| ["field", "size"].iter().any(|word| key.trim().eq_ignore_ascii_case(word)))
}
