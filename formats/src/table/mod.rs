//! Tables as spreadsheets and programs save them: CSV, TSV, and columns with spaces between them.

pub mod cells;
mod evidence;
mod refusals;

use super::decimal::is_number;
use super::draft::{Draft, Size, require_width};
use super::error::{Blame, Outcome, fail};
use super::text::Piece;
use crate::entry;
use crate::lexer::dialect::PLAIN;
use crate::reader::{Evidence, Reader};
use crate::{doubts, labels, options::Labels};
use ncrank_certs::internal::refuse_field_in;

pub const READER: Reader = Reader {
    name: "a table",
    way_out: "pass --format csv",
    extensions: &["csv", "tsv"],
    evidence: |sample| Evidence::best([(Evidence::Layout, evidence::is_marked(sample.text))]),
    read,
};

type Rows<'a> = Vec<Vec<Piece<'a>>>;

fn read(text: &str, draft: &mut Draft) -> Outcome<Size> {
    let separator = cells::separator(text);
    let rows = cells::data_lines(text).map(|line| cells::split(line, separator));
    let mut rows: Rows = rows.filter(|row| row.iter().any(|cell| !cell.text.is_empty())).collect();
    skip_titles(text, &mut rows, separator, draft)?;
    if rows.is_empty() {
        return fail(0, "the file holds no matrix");
    }
    refusals::refuse_non_entries(text, &rows)?;
    restore_corner(&mut rows, draft);
    for (index, row) in rows.iter().enumerate() {
        require_width(index, row.len(), rows[0].len(), row[row.len() - 1].range().end)?;
    }
    if draft.is_detected {
        doubts::about_gaps(text, rows.iter().map(|row| row[0].at))
            .inspect(|doubt| draft.warn(doubt));
    }
    let has_labels = skip_margins(&mut rows, draft)?;
    let size = (draft.extent(rows.len() as u64, 0)?, draft.extent(rows[0].len() as u64, 0)?);
    judge_number_marks(&rows, separator, draft)?;
    doubts::about_cells(&rows, !has_labels).for_each(|doubt| draft.warn(doubt));
    for (cells, row) in rows.iter().zip(0..) {
        for (cell, col) in cells.iter().zip(0..) {
            refusals::refuse_missing(*cell, (row, col) == (0, 0) && !has_labels)?;
            if separator == b' ' && !is_number(cell.text) && size.1 > 1 {
                draft.warn("spaces are read as separators of entries, not as products");
            }
            let mut with_points = None;
            for comma in decimal_commas(cell.text) {
                let text = with_points.get_or_insert_with(|| cell.text.to_owned());
                text.replace_range(comma..=comma, ".");
            }
            let text = with_points.as_deref().unwrap_or(cell.text);
            entry::add_text(Piece { text, at: cell.at }, (row, col), &PLAIN, draft)?;
        }
    }
    Ok(size)
}

/// A title fills only the first cell of its row. With spaces, it has another width than the rest.
fn skip_titles(text: &str, rows: &mut Rows, separator: u8, draft: &mut Draft) -> Outcome<()> {
    let width = rows.last().map_or(0, Vec::len);
    let title = |row: &Vec<Piece>| {
        let last = row.iter().rfind(|cell| !cell.text.is_empty())?;
        let stands_apart =
            if separator == b' ' { row.len() != width } else { last.at == row[0].at };
        Some(&text[row[0].at..last.range().end])
            .filter(|line| stands_apart && labels::is_prose(line))
    };
    let above_last = &rows[..rows.len().saturating_sub(1)];
    let titles: Vec<_> = above_last.iter().map_while(title).collect();
    titles.iter().try_for_each(|title| draft.skip_title(Piece::whole(text).part(title)))?;
    rows.drain(..titles.len());
    Ok(())
}

/// A data frame on the screen has no cell above its labels, so its header is one cell short.
fn restore_corner(rows: &mut Rows, draft: &Draft) {
    if rows.get(1).is_some_and(|second| second.len() == rows[0].len() + 1) {
        let corner = Piece { text: "", at: rows[0][0].at };
        rows[0].insert(0, corner);
        if !draft
            .options
            .labels
            .map_or_else(|| labels::has_frame(rows), |labels| labels == Labels::Both)
        {
            rows[0].remove(0);
        }
    }
}

/// Drops empty columns at both sides, then a header and an index. Returns whether it is now known
/// which cells were labels.
fn skip_margins(rows: &mut Rows, draft: &mut Draft) -> Outcome<bool> {
    let is_filled = |col: &usize| rows.iter().any(|row| !row[*col].text.is_empty());
    let width = rows[0].len();
    let start = (0..width).find(is_filled).unwrap_or(0);
    let end = (0..width).rfind(is_filled).map_or(width, |last| last + 1);
    if end - start < width {
        draft.warn("skipped the empty columns at the side of the table");
        rows.iter_mut().for_each(|row| *row = row[start..end].to_vec());
    }
    let labels = match draft.options.labels {
        Some(labels) => labels,
        None if labels::has_frame(rows) => {
            draft.warn("skipped the first row and the first column, which look like a header and an index of labels; --labels both confirms that");
            Labels::Both
        }
        None if labels::has_header(rows) => {
            rows[0].iter().try_for_each(|cell| refuse_field_in(cell.text).blame(cell.at))?;
            draft.warn(
                "skipped the first row, which looks like a header; --labels header confirms that",
            );
            Labels::Header
        }
        None => return Ok(false),
    };
    if matches!(labels, Labels::Header | Labels::Both) {
        rows.remove(0);
    }
    if matches!(labels, Labels::Index | Labels::Both) {
        rows.iter_mut().for_each(|row| _ = row.remove(0));
    }
    Ok(true)
}

/// The commas between digits, except in the indices of a name.
fn decimal_commas(cell: &str) -> impl Iterator<Item = usize> {
    let mut in_index = false;
    cell.bytes().enumerate().filter_map(move |(offset, byte)| {
        match byte {
            b'[' | b'{' => in_index = true,
            b'(' => in_index = ends_in_name(&cell[..offset]),
            b')' | b']' | b'}' => in_index = false,
            _ => {}
        }
        (byte == b',' && !in_index && cells::is_between_digits(cell, offset)).then_some(offset)
    })
}

fn ends_in_name(text: &str) -> bool {
    let stem = text.trim_end_matches(|last: char| last.is_ascii_digit() || last == '_');
    stem.ends_with(char::is_alphabetic)
}

/// Whether the mark at this offset could group thousands, as in `1,000`.
fn could_group(cell: &str, mark: usize) -> bool {
    let before = cell[..mark].bytes().rev().take_while(u8::is_ascii_digit).count();
    let after = cell[mark + 1..].bytes().take_while(u8::is_ascii_digit).count();
    after == 3 && (1..=3).contains(&before) && !cell[mark - before..].starts_with('0')
}

/// Refuses numbers whose value depends on the locale that wrote them.
fn judge_number_marks(rows: &Rows, separator: u8, draft: &mut Draft) -> Outcome<()> {
    let cells = || rows.iter().flatten();
    let has_leading_zero = |cell: &&Piece| matches!(cell.text.as_bytes(), [b'0', b'0'..=b'9', ..]);
    if let Some(cell) = cells().find(has_leading_zero).filter(|_| b", ".contains(&separator)) {
        return fail(cell.at, "a leading zero: is the sign before it a decimal or thousands mark?");
    }
    let commas = || cells().flat_map(|cell| decimal_commas(cell.text).map(move |at| (cell, at)));
    let Some((cell, comma)) = commas().next() else {
        let points = || cells().flat_map(|c| c.text.match_indices('.').map(move |(at, _)| (c, at)));
        let could_all_group = points().all(|(cell, point)| could_group(cell.text, point));
        if separator == b';' && points().next().is_some() && could_all_group {
            draft.warn("points are read as decimal marks, not as marks of thousands");
        }
        return Ok(());
    };
    let at = cell.at + comma;
    if let Some(cell) = cells().find(|cell| cell.text.contains('.')) {
        return fail(
            cell.at,
            "the table has both points and commas in its numbers: use only points",
        );
    } else if separator == b';' && (rows.len() == 1 || rows[0].len() == 1) {
        let advice = "use decimal points, or put the rows in brackets";
        return fail(at, format!("a decimal comma, or do the semicolons end rows? {advice}"));
    } else if commas().all(|(cell, comma)| could_group(cell.text, comma)) {
        return fail(
            at,
            "a decimal comma or a mark of thousands? Use a point, or remove the comma",
        );
    }
    draft.warn("commas between digits are read as decimal marks");
    Ok(())
}
