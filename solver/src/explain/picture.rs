//! The nonzero entries of T before and after the change of bases, as SVG.

use super::Bounds;
use super::letters::Letters;
use crate::tools::arithmetic::primes::{self, LONGEST};
use crate::tools::arithmetic::{FiniteField, Wide};
use crate::tools::linalg::{Accumulator, Line, Row};
use crate::tools::random::Random;
use ncrank_certs::internal::Number;
use num_bigint::BigInt;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

/// Every picture starts so.
pub const PICTURE_MARK: &str = "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"ncrank\"";

/// The longer side of a matrix, in pixels, and the most cells along it.
const SIDE: f64 = 300.0;
const MOST_CELLS: usize = 100;
const MARGIN: f64 = 24.0;
const GAP: f64 = 72.0;
const TOP: f64 = 44.0;

/// The cells that hold a nonzero entry. In a large matrix, one cell stands for many entries.
struct Grid {
    rows: usize,
    cols: usize,
    filled: BTreeSet<(usize, usize)>,
}

impl Grid {
    fn mark(&mut self, row: usize, col: usize) {
        let cell = |index: usize, count: usize| index * count.min(MOST_CELLS) / count;
        self.filled.insert((cell(row, self.rows), cell(col, self.cols)));
    }

    fn draw(&self, svg: &mut String, left: f64, (width, height): (f64, f64)) {
        let (across, down) = (self.cols.min(MOST_CELLS), self.rows.min(MOST_CELLS));
        let (dx, dy) = (width / across as f64, height / down as f64);
        let inset = if dx.min(dy) > 8.0 { 1.5 } else { 0.0 };
        _ = write!(svg, "<path fill=\"#3b6ea5\" shape-rendering=\"crispEdges\" d=\"");
        for (row, col) in &self.filled {
            let (x, y) = (left + *col as f64 * dx + inset, TOP + *row as f64 * dy + inset);
            let (w, h) = (dx - 2.0 * inset, dy - 2.0 * inset);
            _ = write!(svg, "M{x:.1} {y:.1}h{w:.2}v{h:.2}h-{w:.2}z");
        }
        _ = writeln!(svg, "\"/>");
        _ = writeln!(
            svg,
            "<rect x=\"{left}\" y=\"{TOP}\" width=\"{width:.1}\" height=\"{height:.1}\" fill=\"none\" stroke=\"#444\"/>"
        );
    }
}

impl Bounds<'_> {
    /// Otherwise the picture has the same matrix twice.
    pub fn has_zero_block(&self) -> bool {
        !self.subspace.left.is_empty() && !self.subspace.right.is_empty()
    }

    /// The picture for `explain --svg`.
    pub fn svg(&self) -> String {
        let (m, n) = (self.pencil.rows, self.pencil.cols);
        let (a, b) = (self.subspace.left.len(), self.subspace.right.len());
        let side = |count: usize| (SIDE * count as f64 / m.max(n) as f64).max(12.0);
        let (width, height) = (side(n), side(m));
        let [first, second] = [MARGIN, MARGIN + SIDE + GAP].map(|left| left + (SIDE - width) / 2.0);
        let (total_width, total_height) = (2.0 * (MARGIN + SIDE) + GAP, TOP + height + 48.0);
        let mut svg = format!(
            "{PICTURE_MARK} viewBox=\"0 0 {total_width} {total_height:.0}\" width=\"{total_width}\" font-family=\"sans-serif\" \
             font-size=\"15\" text-anchor=\"middle\">\n<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n"
        );
        let mut before = Grid { rows: m, cols: n, filled: BTreeSet::new() };
        self.pencil.terms.iter().for_each(|term| before.mark(term.row as usize, term.col as usize));
        before.draw(&mut svg, first, (width, height));
        self.after_the_change().draw(&mut svg, second, (width, height));

        let is_shaped = self.pencil.shapes.is_some();
        let caption = if is_shaped && !self.has_zero_block() {
            "Each cell is a block. This proof has no change of bases with numbers for entries."
                .into()
        } else if !self.has_zero_block() {
            format!("The rank is {}, which is full: no block of zeros is needed.", self.rank)
        } else {
            let (w, h) = (width * b as f64 / n as f64, height * a as f64 / m as f64);
            let place = format!(
                "x=\"{second}\" y=\"{:.1}\" width=\"{w:.2}\" height=\"{h:.2}\"",
                TOP + height - h
            );
            _ = writeln!(
                svg,
                "<rect {place} fill=\"#fde7c8\" stroke=\"#d9730d\" stroke-width=\"2\"/>"
            );
            if w.min(h) > 30.0 {
                let place = format!(
                    "x=\"{:.1}\" y=\"{:.1}\"",
                    second + w / 2.0,
                    TOP + height - h / 2.0 + 9.0
                );
                _ = writeln!(svg, "<text {place} font-size=\"26\" fill=\"#b45a00\">0</text>");
            }
            match is_shaped {
                true => {
                    format!("Each cell is a block, and {a} × {b} of them are zero at all sizes.")
                }
                false => format!(
                    "The zero block is {a} × {b}, so the rank is at most {m} + {n} − {a} − {b} = {}.",
                    self.rank
                ),
            }
        };
        let Letters { t, r, c, .. } = &self.letters;
        let changed = match self.has_zero_block() {
            true => format!("{r}·{t}·{c}, after the change of bases"),
            false => format!("{t}, unchanged"),
        };
        let labels = [
            (first + width / 2.0, TOP - 14.0, &**t),
            (second + width / 2.0, TOP - 14.0, &changed),
            (total_width / 2.0, TOP + height / 2.0 + 5.0, "→"),
            (total_width / 2.0, TOP + height + 30.0, &caption),
        ];
        labels.iter().for_each(|(x, y, text)| {
            _ = writeln!(svg, "<text x=\"{x:.1}\" y=\"{y:.1}\">{text}</text>")
        });
        svg + "</svg>\n"
    }

    /// The nonzero entries of R*T*C. Over Q they are found modulo a random long prime, since a
    /// picture does not need their values.
    fn after_the_change(&self) -> Grid {
        let (pencil, mut random) =
            (&self.pencil, Random::new(0, &self.certificate.statement().digest()));
        let prime = pencil.field.prime().unwrap_or_else(|| primes::random(LONGEST, &mut random));
        let (field, slots, (rows, columns)) = (Wide::new(prime), pencil.slots(false), self.bases());
        let residue = |number: &Number| number.residue(prime).unwrap_or(1);
        let integer = |entry: &BigInt| residue(&entry.clone().into());
        let mut by_rows = vec![Row::new(); pencil.cols];
        for (column, j) in columns.iter().zip(0..) {
            column.iter().for_each(|(i, entry)| by_rows[*i as usize].push((j, integer(entry))));
        }
        let columns: Vec<_> = by_rows.into_iter().map(Line::new).collect();

        let line = |i| {
            Line::new(
                pencil
                    .row(i)
                    .map(|t| (slots.of_term[t], residue(&pencil.terms.coefficient.get(t))))
                    .collect(),
            )
        };
        let side_by_side: Vec<_> = (0..pencil.rows).map(line).collect();
        let mut sums = Accumulator::new(&field, slots.keys.len() + pencil.cols);
        let mut grid = Grid { rows: pencil.rows, cols: pencil.cols, filled: BTreeSet::new() };
        for (i, row) in rows.iter().enumerate() {
            let row: Row<_> =
                row.iter().map(|(k, entry)| (*k, field.element(integer(entry)))).collect();
            let mut by_variable: BTreeMap<u32, Row<u64>> = BTreeMap::new();
            for (slot, entry) in sums.product(&row, &side_by_side) {
                let (variable, col) = slots.keys[slot as usize];
                by_variable.entry(variable).or_default().push((col, entry));
            }
            for row in by_variable.values() {
                sums.product(row, &columns).iter().for_each(|(j, _)| grid.mark(i, *j as usize));
            }
        }
        grid
    }
}
