//! The way from bytes to a statement: unpack, choose a reader, read, apply the pattern.

use crate::detect::Candidates;
use crate::draft::{Draft, Imported};
use crate::error::InputError;
use crate::options::{Format, Pattern, ReadOptions};
use crate::reader::{Evidence, Sample};
use crate::{identity, native, pattern, text, unpack};
use ncrank_certs::internal::{MAGIC, decode_text, refuse_field_in, skipped_title};
use std::borrow::Cow;

/// As [`read_pencil`](crate::read_pencil), with the warnings. Each file has options of its own.
pub fn import_pencil(
    files: &[(&[u8], ReadOptions)],
    options: &ReadOptions,
) -> Result<Imported, InputError> {
    let (mut coefficients, mut warnings) = (Vec::new(), Vec::new());
    for (file, (bytes, options)) in files.iter().enumerate() {
        let Imported { statement, warnings: notes } =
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
    let Imported { statement, warnings } = read_values(bytes, options)?;
    match pattern::apply(statement, options) {
        Ok(statement) => Ok(Imported { statement, warnings }),
        // What the file was taken for may be the cause.
        Err(fault) => Err(InputError::without_place([vec![fault], warnings].concat().join("; "))),
    }
}

/// The matrix as the file gives it.
fn read_values(bytes: &[u8], options: &ReadOptions) -> Result<Imported, InputError> {
    let bytes = unpack::unpack(bytes, &options.limits).map_err(InputError::without_place)?;
    if bytes.starts_with(MAGIC) {
        let advice = "give it to ncrank-check or to `ncrank explain`";
        return Err(InputError::without_place(format!("this is a certificate: {advice}")));
    }
    let mut options = options.clone();
    options.extension = options.extension.map(|extension| extension.to_lowercase());
    // A pattern is judged on exact entries, so the field that was asked for comes in afterwards.
    options.field = options.field.filter(|_| options.pattern == Pattern::Values);
    let only_for = [
        (
            options.labels.is_some(),
            Format::Csv,
            "--labels applies only to tables, as in --format csv",
        ),
        (options.slope.is_some(), Format::Quiver, "--slope applies only to a quiver"),
        (
            options.exponents.is_some(),
            Format::BrascampLieb,
            "--exponents applies only to a Brascamp-Lieb datum",
        ),
    ];
    for (_, format, fault) in only_for.into_iter().filter(|option| option.0) {
        if *options.format.get_or_insert(format) != format {
            return Err(InputError::without_place(fault));
        }
    }
    match options.format {
        None => read_any(&bytes, &options),
        Some(Format::Native) => native::read(&bytes, &options)
            .map(|statement| native::with_warnings(statement, &native::head(&bytes), false)),
        Some(Format::Identity) => match native::read(&bytes, &options) {
            Ok(statement) => Ok(native::with_warnings(statement, &native::head(&bytes), false)),
            Err(error) if error.message.contains("--limit") => Err(error),
            Err(_) => read_foreign(&decode_text(&bytes), &options).expect("a format has a reader"),
        },
        Some(_) => read_foreign(&decode_text(&bytes), &options).expect("a format has a reader"),
    }
}

/// The native reader goes first, so that the solver and the checker agree on the files that both
/// accept. Only a header that another program has written can overrule it.
fn read_any(bytes: &[u8], options: &ReadOptions) -> Result<Imported, InputError> {
    let (mut bytes, mut original) = (Cow::Borrowed(bytes), String::new());
    let mut verdict = native::read(&bytes, options);
    if verdict.is_err() {
        original = decode_text(&bytes);
        if let Cow::Owned(plain) = text::without_markup(&original) {
            bytes = Cow::Owned(plain.into_bytes());
            verdict = native::read(&bytes, options);
        }
    }
    let (head, extension) = (native::head(&bytes), options.extension.as_deref().unwrap_or(""));
    let statement = match verdict {
        Ok(statement) => statement,
        Err(error)
            if native::has_header(&head)
                && identity::evidence(&Sample::new(&head, extension)) == Evidence::Nothing
                || skipped_title(&head).is_some_and(|title| refuse_field_in(title).is_err()) =>
        {
            return Err(error);
        }
        Err(error) => return read_foreign(&original, options).unwrap_or(Err(error)),
    };
    let (candidates, is_declared) =
        (Candidates::find(&Sample::new(&head, extension), None), extension == "ncm");
    let mut doubt = None;
    if candidates.evidence == Evidence::Header
        && let Some(foreign) = read_foreign(&decode_text(&bytes), options)
        && !foreign.as_ref().is_ok_and(|foreign| foreign.statement == statement)
    {
        if !is_declared {
            return foreign;
        }
        doubt = Some(
            "the comments are another program's header, which is ignored in a .ncm file".into(),
        );
    } else if !is_declared {
        native::refuse_look_alikes(&bytes, &head, &statement)?;
        doubt = candidates.doubt("native");
    }
    let mut imported = native::with_warnings(statement, &head, !is_declared);
    imported.warnings.extend(doubt);
    Ok(imported)
}

/// `None` if the text speaks for no reader.
fn read_foreign(original: &str, options: &ReadOptions) -> Option<Result<Imported, InputError>> {
    let text = &*text::without_markup(original);
    let sample = Sample::new(text, options.extension.as_deref().unwrap_or(""));
    let outcome = Candidates::find(&sample, options.format).read(|reader, writer| {
        let mut draft = Draft::new(options, writer, text.len());
        let size = (reader.read)(text, &mut draft)?;
        draft.finish(size)
    });
    Some(outcome?.map_err(|fault| fault.locate(original)))
}
