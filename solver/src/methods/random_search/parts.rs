//! Over a small field, some of many parts of a matrix are singular at any random point. So each part
//! is drawn on its own until it is as good as it can be.

use super::RandomSearch;
use super::draw::Draw;
use crate::error::Result;
use crate::tools::arithmetic::with_prime_field;
use crate::tools::linalg::matching::Matching;
use crate::tools::linalg::triangular;
use crate::tools::pencil::{Pencil, Reduced, Witness};
use crate::tools::random::Random;
use crate::tools::turns::finish;
use ncrank_certs::internal::Term;
use petgraph::unionfind::UnionFind;

/// Rows and columns that share no variable and no entry that matters with any others.
#[derive(Default)]
pub struct Part {
    terms: Vec<Term>,
    /// Its rank is at most this.
    bound: usize,
}

impl RandomSearch<'_> {
    /// If T can be invertible, only the diagonal blocks of its triangular form matter.
    pub(super) fn parts(&self, matching: &Matching) -> Result<Vec<Part>> {
        let (pencil, pairs) = (self.pencil, &matching.pairs);
        let blocks = match pairs.len() == pencil.rows.max(pencil.cols) {
            true => Some(triangular::blocks(&pencil.pattern(|_| true), pencil.cols, self.monitor)?),
            false => None,
        };
        let matters = |term: &Term| {
            blocks.as_ref().is_none_or(|blocks| {
                blocks[pairs[term.row as usize].1 as usize] == blocks[term.col as usize]
            })
        };
        let mut joined = UnionFind::<usize>::new(pencil.rows + pencil.cols + pencil.variables + 1);
        for term in pencil.terms.iter().filter(matters) {
            joined.union(term.row as usize, pencil.rows + term.col as usize);
            if term.variable != 0 {
                joined.union(term.row as usize, pencil.rows + pencil.cols + term.variable as usize);
            }
        }
        let (mut numbers, mut parts) = (vec![None; joined.len()], Vec::<Part>::new());
        for term in pencil.terms.iter().filter(matters) {
            let number = *numbers[joined.find_mut(term.row as usize)].get_or_insert(parts.len());
            parts.resize_with(parts.len().max(number + 1), Part::default);
            parts[number].terms.push(term);
        }
        for (row, _) in pairs {
            numbers[joined.find_mut(*row as usize)].inspect(|number| parts[*number].bound += 1);
        }
        Ok(parts)
    }

    /// The best of several draws for each part. The smaller a part is, the more draws it may have.
    pub(super) fn draw_by_parts(
        &self,
        parts: &[Part],
        draw: Draw,
        random: &mut Random,
    ) -> Result<Witness<i64>> {
        let (size, total) = (draw.d * draw.degree, self.pencil.terms.count());
        let mut witness = Witness::from_fn(self.pencil.variables, size, |_, _, _| 0);
        let mut open: Vec<_> = parts.iter().map(|part| (part, None)).collect();
        for round in 0.. {
            let is_open = |(part, best): &(&Part, Option<usize>)| {
                *best != Some(part.bound * size) && round <= 6 * (total / part.terms.len()).ilog2()
            };
            open.retain(is_open);
            if open.is_empty() {
                break;
            }
            let (pencil, variables, owners) =
                side_by_side(self.pencil, open.iter().map(|pair| pair.0));
            let (drawn, mut ranks) =
                (draw.witness(&pencil, |_| true, random)?, vec![0; open.len()]);
            with_prime_field!(draw.prime, |field| {
                let matrix = Reduced::new(field, &pencil, self.monitor)
                    .expect("it is the matrix's own field");
                let lu = finish(matrix.factor(&drawn.reduce(&field)))?;
                lu.pivot_rows.iter().for_each(|row| ranks[owners[*row as usize / size]] += 1);
            });
            for (index, (x, owner)) in variables.into_iter().enumerate() {
                if Some(ranks[owner]) > open[owner].1 {
                    witness.matrix_mut(x).copy_from_slice(drawn.matrix(index));
                }
            }
            open.iter_mut().zip(ranks).for_each(|(pair, rank)| pair.1 = pair.1.max(Some(rank)));
        }
        Ok(witness)
    }
}

/// The direct sum of some parts. With it come the number in T and the part of each of its variables,
/// and the part of each of its rows.
fn side_by_side<'a>(
    whole: &Pencil,
    parts: impl Iterator<Item = &'a Part>,
) -> (Pencil<'static>, Vec<(usize, usize)>, Vec<usize>) {
    const NEW: u32 = u32::MAX;
    let (mut cols, mut labels) = (vec![NEW; whole.cols], vec![NEW; whole.variables + 1]);
    let (mut terms, mut variables, mut owners, mut width) = (Vec::new(), Vec::new(), Vec::new(), 0);
    labels[0] = 0;
    for (owner, part) in parts.enumerate() {
        for row in part.terms.chunk_by(|a, b| a.row == b.row) {
            for term in row {
                let (col, label) =
                    (&mut cols[term.col as usize], &mut labels[term.variable as usize]);
                if *col == NEW {
                    (*col, width) = (width, width + 1);
                }
                if *label == NEW {
                    variables.push((term.variable as usize - 1, owner));
                    *label = variables.len() as u32;
                }
                terms.push(Term {
                    row: owners.len() as u32,
                    col: *col,
                    variable: *label,
                    coefficient: term.coefficient.clone(),
                });
            }
            owners.push(owner);
        }
    }
    (
        Pencil::from_terms(whole.field, (owners.len(), width as usize), variables.len(), terms),
        variables,
        owners,
    )
}
