//! The least shrunk subspace of a weighted matrix, from a few random vectors. Each has as many slices
//! as the weights are large, so the identity test would find most of them many times over.

use super::walk::Letters;
use super::{Reduced, Sizing, Subspace};
use crate::error::Result;
use crate::tools::arithmetic::FiniteField;
use crate::tools::linalg::{Accumulator, Echelon, Lu, Row};
use crate::tools::random::Random;

/// `None` if another witness does better. Chance decides only how many vectors it takes: the end
/// comes when the subspace shrinks by as much as T(p) lacks in rank.
pub fn least_subspace<F: FiniteField>(
    matrix: &Reduced<F>,
    sizing: &Sizing,
    lu: &Lu<F>,
    random: &mut Random,
) -> Result<Option<Subspace<u64>>> {
    let (field, pencil, free_rows) = (&matrix.field, matrix.pencil, lu.free_rows());
    let (letters, mut element) =
        (Letters::new(matrix, false), || field.element(random.below(field.order())));
    let mut sums =
        Accumulator::new(field, pencil.slots().keys.len().max(sizing.height()).max(sizing.width()));
    let (mut sources, mut images) =
        (Echelon::new(field, pencil.rows), Echelon::new(field, pencil.cols));
    let size = |sort: usize| sizing.sizes[sort];
    loop {
        matrix.monitor.check()?;
        let mut target = Row::new();
        for row in &images.rows {
            for b in 0..size(pencil.col_sort(row.column as usize)) as u32 {
                let (entries, weight) =
                    (row.tail.entries().chain([(row.column, row.pivot)]), element());
                target.extend(
                    entries.map(|(j, x)| {
                        (sizing.first_col[j as usize] + b, field.multiply(weight, x))
                    }),
                );
            }
        }
        let Some(solution) = lu.solve(&target, &mut sums) else { return Ok(None) };
        let kernel = lu.kernel_vector(
            &free_rows.iter().map(|row| (*row, element())).collect::<Vec<_>>(),
            &mut sums,
        );
        [solution, kernel].iter().for_each(|part| sums.add(field.one(), part));
        let slice_of = |entry: &(u32, _)| {
            let (i, a) = sizing.block(entry.0);
            (pencil.row_sort(i as usize), a)
        };
        let mut vector = sums.finish();
        vector.sort_by_key(slice_of);
        for slice in vector.chunk_by(|first, second| slice_of(first) == slice_of(second)) {
            let slice: Row<_> = slice.iter().map(|(row, x)| (sizing.block(*row).0, *x)).collect();
            if sources.insert(&slice, |_| 0, &mut sums) {
                for image in letters
                    .apply(&slice, &mut sums)
                    .into_iter()
                    .chain([letters.constant(&slice, &mut sums)])
                {
                    images.insert(&image, |length| length - 1, &mut sums);
                }
            }
        }
        let spanned = sources
            .rows
            .iter()
            .map(|row| size(pencil.row_sort(row.column as usize)))
            .sum::<usize>();
        let reached =
            images.rows.iter().map(|row| size(pencil.col_sort(row.column as usize))).sum::<usize>();
        if spanned == reached + free_rows.len() {
            return Ok(Some(Subspace {
                left: sources.basis(matrix.monitor)?,
                right: images.annihilator(matrix.monitor)?,
            }));
        }
    }
}
