//! The entries of a literal in their positions, before they are read.

use crate::draft::{Draft, Position, Size, require_width};
use crate::entry;
use crate::entry::refusals::ELLIPSIS;
use crate::error::{Outcome, fail};
use crate::lexer::dialect::Dialect;
use crate::lexer::token::{Kind, Run, Token};
use std::collections::HashSet;

pub struct Grid<'a> {
    pub size: Size,
    pub cells: Vec<(Position, Run<'a>)>,
}

impl<'a> Grid<'a> {
    pub fn from_rows(rows: Vec<Vec<Run<'a>>>, at: usize, draft: &Draft) -> Outcome<Self> {
        let width = rows.first().map_or(0, Vec::len);
        let size = (draft.extent(rows.len() as u64, at)?, draft.extent(width as u64, at)?);
        // Dots make a matrix ragged, but they are the cause to name.
        let mut tokens = rows.iter().flatten().flat_map(|cell| cell.tokens);
        if let Some(dots) = tokens.find(|token| token.is("...")) {
            return fail(dots.at, ELLIPSIS);
        }
        let mut cells = Vec::new();
        for (entries, row) in rows.into_iter().zip(0..) {
            let at = entries.last().map_or(at, |last| last.at);
            require_width(row as usize, entries.len(), width, at)?;
            cells.extend(entries.into_iter().zip(0..).map(|(entry, col)| ((row, col), entry)));
        }
        Ok(Self { size, cells })
    }

    /// Fills a matrix row by row.
    pub fn from_list(entries: Vec<Run<'a>>, (rows, cols): Size) -> Self {
        let positions = (0..rows).flat_map(|row| (0..cols).map(move |col| (row, col)));
        Self { size: (rows, cols), cells: positions.zip(entries).collect() }
    }

    /// As `from_list`, for a list that must hold every entry.
    pub fn from_full_list(list: Run<'a>, (rows, cols): Size) -> Outcome<Self> {
        let (entries, room) = (list.items(), u64::from(rows) * u64::from(cols));
        match entries.len() {
            count if count as u64 == room => Ok(Self::from_list(entries, (rows, cols))),
            count => {
                fail(list.at, format!("the stated size needs {room}, but {count} entries follow"))
            }
        }
    }

    /// Places each value at a key such as `(1, 2)`, whose numbers count from `origin`.
    pub fn from_keys(
        pairs: &[(Run<'a>, Run<'a>)],
        origin: u32,
        stated: Option<Size>,
        at: usize,
        draft: &Draft,
    ) -> Outcome<Self> {
        let (mut cells, mut seen, mut reach) = (Vec::new(), HashSet::new(), (0, 0));
        for &(key, value) in pairs {
            let indices = key.inside(&["(", "[", "{"]).map(Run::items).unwrap_or_default();
            let index = |run: &Run| whole_number(*run)?.checked_sub(origin);
            let [Some(row), Some(col)] = indices.iter().map(index).collect::<Vec<_>>()[..] else {
                return fail(key.at, format!("expected a row and a column, counted from {origin}"));
            };
            if stated.is_some_and(|(rows, cols)| row >= rows || col >= cols) {
                return fail(key.at, "this position is outside the matrix");
            } else if !seen.insert((row, col)) {
                return fail(key.at, "this position is given twice");
            }
            reach = (reach.0.max(u64::from(row) + 1), reach.1.max(u64::from(col) + 1));
            cells.push(((row, col), value));
        }
        let size = match stated {
            Some(size) => size,
            None => (draft.extent(reach.0, at)?, draft.extent(reach.1, at)?),
        };
        Ok(Self { size, cells })
    }

    pub fn transposed(mut self) -> Self {
        self.cells.iter_mut().for_each(|((row, col), _)| std::mem::swap(row, col));
        Self { size: (self.size.1, self.size.0), cells: self.cells }
    }

    pub fn require_size(&self, (rows, cols): Size, at: usize) -> Outcome<()> {
        if self.size == (rows, cols) {
            return Ok(());
        }
        let found = format!("{} x {}", self.size.0, self.size.1);
        fail(at, format!("the stated size is {rows} x {cols}, but the entries make {found}"))
    }

    /// An entry keeps the order of its factors if all its names are declared `noncommutative`.
    pub fn write(
        self,
        dialect: &Dialect,
        noncommutative: &HashSet<&str>,
        draft: &mut Draft,
    ) -> Outcome<Size> {
        let ordered = Dialect { keeps_order: true, ..*dialect };
        let is_ordered = |token: &Token| {
            token.kind != Kind::Name
                || noncommutative.contains(token.text)
                || token.is_any(&["Rational", "S", "Integer"])
        };
        for (position, run) in self.cells {
            let keeps_order = !noncommutative.is_empty() && run.tokens.iter().all(is_ordered);
            entry::add(run, position, if keeps_order { &ordered } else { dialect }, draft)?;
        }
        Ok(self.size)
    }
}

pub fn whole_number(run: Run) -> Option<u32> {
    match run.tokens {
        [number] if number.kind == Kind::Number => number.text.parse().ok(),
        _ => None,
    }
}
