//! Matrix Market: a banner, a line of sizes, then entries by coordinates or column by column.

use super::mirror::Mirror;
use super::words::{count, data_lines, exactly, index};
use crate::draft::{Draft, Position, Size};
use crate::error::{Outcome, fail, quoted};
use crate::text::{Piece, lines};
use ncrank_certs::internal::Number;

#[derive(Clone, Copy, PartialEq)]
enum Symmetry {
    General,
    Symmetric,
    Skew,
}

struct Banner {
    is_array: bool,
    is_pattern: bool,
    symmetry: Symmetry,
}

/// What follows `%%MatrixMarket` among the leading comments.
pub fn banner_words(text: &str) -> Option<Piece<'_>> {
    const MARK: &str = "MatrixMarket";
    let comments =
        lines(text).map(Piece::trim).take_while(|line| line.text.starts_with(['%', '#']));
    let marked = comments.filter_map(|line| {
        let (mark, rest) = line.text.trim_start_matches(['%', ' ']).split_at_checked(MARK.len())?;
        mark.eq_ignore_ascii_case(MARK).then(|| line.part(rest))
    });
    // An ordinary comment may begin with the same word.
    let names_a_matrix = |rest: &Piece| rest.text.to_lowercase().trim().starts_with("matrix");
    marked.clone().find(names_a_matrix).or(marked.clone().next())
}

fn banner(text: &str) -> Outcome<Banner> {
    let Some(line) = banner_words(text) else {
        return fail(
            0,
            "expected a banner such as `%%MatrixMarket matrix coordinate real general`",
        );
    };
    let [object, layout, values, symmetry] =
        exactly(line, line.words(), "`matrix`, a layout, a type and a symmetry")?;
    let choose = |word: Piece, known: &[&'static str]| {
        let found = known.iter().find(|name| name.eq_ignore_ascii_case(word.text));
        let message = || format!("expected {}, found {}", known.join(" or "), quoted(word.text));
        found.map_or_else(|| fail(word.at, message()), |name| Ok(*name))
    };
    if values.text.eq_ignore_ascii_case("complex") {
        return fail(values.at, "complex entries cannot be read: the field is Q or GF(p)");
    }
    choose(object, &["matrix"])?;
    let is_array = choose(layout, &["coordinate", "array"])? == "array";
    let types = ["integer", "real", "pattern", "double", "rational", "unsigned-integer"];
    let is_pattern = choose(values, &types)? == "pattern";
    let symmetry = match choose(symmetry, &["general", "symmetric", "skew-symmetric", "hermitian"])?
    {
        "general" => Symmetry::General,
        "skew-symmetric" => Symmetry::Skew,
        _ => Symmetry::Symmetric,
    };
    if is_pattern && (is_array || symmetry == Symmetry::Skew) {
        return fail(values.at, "a pattern can be neither an array nor skew-symmetric");
    }
    Ok(Banner { is_array, is_pattern, symmetry })
}

/// The positions that an array lists, in their order, and how many there are.
fn array_order((rows, cols): Size, symmetry: Symmetry) -> (impl Iterator<Item = Position>, u64) {
    let first_row = move |col| match symmetry {
        Symmetry::General => 0,
        Symmetry::Symmetric => col,
        Symmetry::Skew => col + 1,
    };
    let (m, n) = (u64::from(rows), u64::from(cols));
    let total = match symmetry {
        Symmetry::General => m * n,
        Symmetry::Symmetric => n * (n + 1) / 2,
        Symmetry::Skew => n * (n - 1) / 2,
    };
    ((0..cols).flat_map(move |col| (first_row(col)..rows).map(move |row| (row, col))), total)
}

pub fn read(text: &str, draft: &mut Draft) -> Outcome<Size> {
    let Banner { is_array, is_pattern, symmetry } = banner(text)?;
    let mut lines = data_lines(text);
    let Some(sizes) = lines.next() else {
        return fail(text.trim_end().len(), "the line with the size of the matrix is missing");
    };
    let (rows, cols, announced) = if is_array {
        let [rows, cols] = exactly(sizes, sizes.words(), "the numbers of rows and columns")?;
        (rows, cols, None)
    } else {
        let wanted = "the numbers of rows, columns and entries";
        let [rows, cols, entries] = exactly(sizes, sizes.words(), wanted)?;
        (rows, cols, Some(count(entries, "the number of entries")?))
    };
    let rows = draft.extent(count(rows, "the number of rows")?, rows.at)?;
    let cols = draft.extent(count(cols, "the number of columns")?, cols.at)?;
    if symmetry != Symmetry::General && rows != cols {
        return fail(sizes.at, format!("a {rows} x {cols} matrix cannot have a symmetry"));
    }
    let (mut order, total) = array_order((rows, cols), symmetry);
    let expected = announced.unwrap_or(total);

    let (mut mirror, mut found) = (Mirror::new(symmetry == Symmetry::Skew), 0);
    let mut add = |position: Option<Position>, value: Option<Piece>, at| {
        let Some(position) = position.filter(|_| found < expected) else {
            return fail(
                at,
                format!("the size line announces {expected} entries, but more follow"),
            );
        };
        found += 1;
        let value = value.map_or(Ok(Number::ONE), |word| draft.number(word))?;
        if symmetry != Symmetry::General {
            return mirror.add(draft, position, 0, value, at);
        }
        draft.add(position, 0, value);
        Ok(())
    };
    let position = |row, col| Ok(Some((index(row, rows, "row")?, index(col, cols, "column")?)));
    for line in lines {
        if is_array {
            // Several values on a line would suggest rows, but the format goes by columns.
            let [value] = exactly(line, line.words(), "one value on each line of an array")?;
            add(order.next(), Some(value), line.at)?;
        } else if is_pattern {
            let [row, col] = exactly(line, line.words(), "a row and a column")?;
            add(position(row, col)?, None, line.at)?;
        } else {
            let [row, col, value] = exactly(line, line.words(), "a row, a column and a value")?;
            add(position(row, col)?, Some(value), line.at)?;
        }
    }
    if found < expected {
        let message = format!("the size line announces {expected} entries, but {found} follow");
        return fail(sizes.at, message);
    }
    mirror.finish().map(|()| (rows, cols))
}
