//! Maximum matching of rows to columns (Hopcroft and Karp), and a smallest cover (König).

use crate::error::Result;
use crate::tools::progress::Monitor;

const NONE: u32 = u32::MAX;

/// The positions of the nonzero entries of a matrix.
pub struct Pattern {
    starts: Vec<usize>,
    columns: Vec<u32>,
    width: usize,
}

impl Pattern {
    /// From the columns of each row. Neighbours may repeat.
    pub fn new(width: usize, rows: impl Iterator<Item = impl Iterator<Item = u32>>) -> Self {
        let (mut starts, mut columns) = (vec![0], Vec::new());
        for row in rows {
            let mut last = NONE;
            columns.extend(row.filter(|column| std::mem::replace(&mut last, *column) != *column));
            starts.push(columns.len());
        }
        Self { starts, columns, width }
    }

    fn transposed(&self) -> Self {
        let (height, mut starts) = (self.starts.len() - 1, vec![0; self.width + 1]);
        self.columns.iter().for_each(|column| starts[*column as usize + 1] += 1);
        (0..self.width).for_each(|column| starts[column + 1] += starts[column]);
        let (mut columns, mut next) = (vec![0; self.columns.len()], starts.clone());
        for row in 0..height as u32 {
            for column in self.row(row) {
                columns[next[*column as usize]] = row;
                next[*column as usize] += 1;
            }
        }
        Self { starts, columns, width: height }
    }

    pub fn row(&self, row: u32) -> &[u32] {
        &self.columns[self.starts[row as usize]..self.starts[row as usize + 1]]
    }
}

pub struct Matching {
    /// (row, column), by ascending row.
    pub pairs: Vec<(u32, u32)>,
    /// The rows and the columns outside a cover of `pairs.len()` lines. They span a zero block.
    pub uncovered_rows: Vec<u32>,
    pub uncovered_columns: Vec<u32>,
}

struct Search<'a> {
    pattern: &'a Pattern,
    column_of: Vec<u32>,
    row_of: Vec<u32>,
    /// For each row, the length of a shortest alternating path from an unmatched row.
    depths: Vec<u32>,
}

pub fn maximum(pattern: &Pattern, monitor: &Monitor) -> Result<Matching> {
    let height = pattern.starts.len() - 1;
    let (column_of, row_of) = (vec![NONE; height], vec![NONE; pattern.width]);
    let mut search = Search { pattern, column_of, row_of, depths: vec![NONE; height] };
    search.match_greedily();
    let mut unmatched: Vec<u32> =
        (0..height as u32).filter(|row| search.column_of[*row as usize] == NONE).collect();
    while search.measure_depths(&unmatched) {
        monitor.check()?;
        let mut path = Vec::new();
        unmatched.retain(|row| !search.augment(*row, &mut path));
    }
    let reached = |row: u32| row != NONE && search.depths[row as usize] != NONE;
    let columns = 0..pattern.width as u32;
    Ok(Matching {
        pairs: (0..).zip(search.column_of.iter().copied()).filter(|pair| pair.1 != NONE).collect(),
        uncovered_rows: (0..height as u32).filter(|row| reached(*row)).collect(),
        uncovered_columns: columns.filter(|c| !reached(search.row_of[*c as usize])).collect(),
    })
}

impl Search<'_> {
    /// Karp and Sipser's start: a line with a single free partner takes it, which is never wrong.
    /// On sparse graphs it leaves few augmenting paths to find. The mirror image of an entry is taken
    /// with it, so that in a graph's matrix one variable gives two pivots.
    fn match_greedily(&mut self) {
        let sides = [self.pattern, &self.pattern.transposed()];
        let lines = |side: usize| 0..sides[side].starts.len() as u32 - 1;
        // For each row and each column, its number of free partners; 0 once it is matched.
        let mut options = [0, 1].map(|side| {
            lines(side).map(|line| sides[side].row(line).len() as u32).collect::<Vec<_>>()
        });
        let all = |side| lines(side).map(move |line| (side, line));
        let mut forced: Vec<_> = all(0)
            .chain(all(1))
            .filter(|(side, line)| options[*side][*line as usize] == 1)
            .collect();
        let (mut rows, mut mirrored) = (all(0), None);
        while let Some((side, line)) = mirrored
            .map(|[row, _]: [u32; 2]| (0, row))
            .or_else(|| forced.pop())
            .or_else(|| rows.next())
        {
            let wanted = mirrored.take().map(|pair| pair[1]);
            let is_free = |other: &&u32| {
                options[1 - side][**other as usize] > 0 && wanted.is_none_or(|only| only == **other)
            };
            let is_open = options[side].get(line as usize).is_some_and(|count| *count > 0);
            let partner = is_open.then(|| sides[side].row(line).iter().find(is_free));
            let Some(&other) = partner.flatten() else { continue };
            let pair = if side == 0 { [line, other] } else { [other, line] };
            mirrored = Some([pair[1], pair[0]]);
            (self.column_of[pair[0] as usize], self.row_of[pair[1] as usize]) = (pair[1], pair[0]);
            (options[0][pair[0] as usize], options[1][pair[1] as usize]) = (0, 0);
            for side in [0, 1] {
                for &neighbour in sides[side].row(pair[side]) {
                    let count = &mut options[1 - side][neighbour as usize];
                    *count = count.saturating_sub(1);
                    if *count == 1 {
                        forced.push((1 - side, neighbour));
                    }
                }
            }
        }
    }

    /// Returns whether an unmatched column can be reached.
    fn measure_depths(&mut self, unmatched: &[u32]) -> bool {
        self.depths.fill(NONE);
        unmatched.iter().for_each(|row| self.depths[*row as usize] = 0);
        let (mut queue, mut next, mut found) = (unmatched.to_vec(), 0, false);
        while let Some(&row) = queue.get(next) {
            next += 1;
            for column in self.pattern.row(row) {
                let owner = self.row_of[*column as usize];
                if owner == NONE {
                    found = true;
                } else if self.depths[owner as usize] == NONE {
                    self.depths[owner as usize] = self.depths[row as usize] + 1;
                    queue.push(owner);
                }
            }
        }
        found
    }

    /// Follows increasing depths to an unmatched column, visiting no row twice in a phase.
    /// `path` holds each row on the way, with its depth and the number of columns it has tried.
    fn augment(&mut self, start: u32, path: &mut Vec<(u32, u32, usize)>) -> bool {
        path.push((start, 0, 0));
        while let Some((row, depth, tried)) = path.last_mut() {
            let Some(column) = self.pattern.row(*row).get(*tried) else {
                path.pop();
                continue;
            };
            *tried += 1;
            let (owner, next) = (self.row_of[*column as usize], *depth + 1);
            if owner == NONE {
                for (row, _, tried) in path.drain(..) {
                    let column = self.pattern.row(row)[tried - 1];
                    (self.column_of[row as usize], self.row_of[column as usize]) = (column, row);
                }
                return true;
            } else if self.depths[owner as usize] == next {
                self.depths[owner as usize] = NONE;
                path.push((owner, next, 0));
            }
        }
        false
    }
}
