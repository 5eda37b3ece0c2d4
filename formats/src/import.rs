//! The way from bytes to a statement: unpack, choose a reader, read, apply the pattern.

use crate::detect::{self, Reader};
use crate::draft::Draft;
use crate::native::{self, Refusal};
use crate::{
    InputError, Pattern, ReadOptions, json, literal, numeric, pattern, table, text, unpack,
};
use ncrank_certs::internal::{MAGIC, decode_text};
use ncrank_certs::{Field, Statement};
use std::borrow::Cow;

/// A statement, with what the user should be told about how it was read.
pub struct Imported {
    /// The problem.
    pub statement: Statement,
    /// One sentence each.
    pub warnings: Vec<String>,
}

/// As [`read_pencil`](crate::read_pencil), with the warnings.
pub fn import_pencil(files: &[&[u8]], options: &ReadOptions) -> Result<Imported, InputError> {
    let (mut coefficients, mut warnings) = (Vec::new(), Vec::new());
    for (file, bytes) in files.iter().enumerate() {
        let (statement, notes) =
            read_values(bytes, options).map_err(|error| InputError { file, ..error })?;
        coefficients.push(statement);
        warnings.extend(notes.into_iter().map(|note| format!("in A{file}, {note}")));
    }
    let pencil = pattern::pencil(&coefficients, &options.limits)?;
    let statement = pattern::apply(pencil, options).map_err(InputError::without_place)?;
    Ok(Imported { statement, warnings })
}

/// As [`read`](crate::read), with the warnings.
pub fn import(bytes: &[u8], options: &ReadOptions) -> Result<Imported, InputError> {
    let (values, warnings) = read_values(bytes, options)?;
    let statement = pattern::apply(values, options).map_err(InputError::without_place)?;
    Ok(Imported { statement, warnings })
}

/// The matrix as the file gives it, and the warnings.
fn read_values(
    bytes: &[u8],
    options: &ReadOptions,
) -> Result<(Statement, Vec<String>), InputError> {
    let bytes = unpack::unpack(bytes, &options.limits).map_err(InputError::without_place)?;
    if bytes.starts_with(MAGIC) {
        let advice = "give it to ncrank-check or to `ncrank explain`";
        return Err(InputError::without_place(format!("this is a certificate: {advice}")));
    }
    // A pattern is judged on exact entries, so the field that was asked for comes in afterwards.
    let field = options.field.filter(|_| options.pattern == Pattern::Values);
    if let Some(reader) = options.format.and_then(Reader::of) {
        return read_foreign(reader, &decode_text(&bytes), field, options);
    }
    let mut verdict = native::read(&bytes, field, options);
    if let Err(Refusal::NotNative(_)) = verdict {
        let original = decode_text(&bytes);
        let plain = text::without_markup(&original);
        if let Cow::Owned(plain) = &plain {
            verdict = native::read(plain.as_bytes(), field, options);
        }
        if let Err(Refusal::NotNative(_)) = verdict
            && let Some(reader) = detect::detect(&plain)
        {
            return read_foreign(reader, &original, field, options);
        }
    }
    verdict.map_err(InputError::from)
}

fn read_foreign(
    reader: Reader,
    original: &str,
    field: Option<Field>,
    options: &ReadOptions,
) -> Result<(Statement, Vec<String>), InputError> {
    let text = &*text::without_markup(original);
    let mut draft = Draft::new(field, &options.limits, text.len());
    let size = match reader {
        Reader::MatrixMarket => numeric::market::read(text, &mut draft),
        Reader::Sms => numeric::sms::read(text, &mut draft),
        Reader::Sdpa => numeric::sdpa::read(text, &mut draft),
        Reader::Json => json::read(text, &mut draft),
        Reader::Table => table::read(text, &mut draft),
        Reader::Latex => literal::latex::read(text, &mut draft),
        Reader::Literal(dialect) => literal::read(text, dialect, &mut draft),
    };
    let (statement, mut warnings) =
        size.and_then(|size| draft.finish(size)).map_err(|fault| fault.locate(original))?;
    if matches!(reader, Reader::Latex) && !statement.parts().formulas.is_empty() {
        warnings.push(
            "some entries are read as products or powers, whose factors do not commute".into(),
        );
    }
    Ok((statement, warnings))
}
