//! A random kernel vector on its way through random combinations of letters. It meets a nonzero word
//! long before the full identity test would, which tries all shorter words first.

use crate::error::Result;
use crate::tools::arithmetic::FiniteField;
use crate::tools::linalg::{Accumulator, Line, Lu, Row};
use crate::tools::pencil::{Reduced, Sizing, Witness};
use crate::tools::random::Random;

pub struct Words<'a, F: FiniteField> {
    matrix: &'a Reduced<'a, F>,
    witness: &'a Witness<i64>,
    lu: &'a Lu<F>,
    pub vector: Row<F::Element>,
    sums: Accumulator<F>,
}

impl<'a, F: FiniteField> Words<'a, F> {
    pub fn new(
        matrix: &'a Reduced<F>,
        witness: &'a Witness<i64>,
        lu: &'a Lu<F>,
        random: &mut Random,
    ) -> Self {
        let element = |row| (row, matrix.field.element(random.below(matrix.field.order())));
        let (free, mut sums): (Row<_>, _) =
            (lu.free_rows().into_iter().map(element).collect(), lu.accumulator());
        Self { matrix, witness, lu, vector: lu.kernel_vector(&free, &mut sums), sums }
    }

    /// Returns false if the vector has left the image, which shows that the witness is not best.
    pub async fn step(
        &mut self,
        is_letter: impl Fn(usize) -> bool,
        random: &mut Random,
    ) -> Result<bool> {
        let (field, sizing) =
            (&self.matrix.field, Sizing::new(self.matrix.pencil, &self.witness.sizes)?);
        // Each step needs a new combination: along one line, the rank is already the highest.
        let entry =
            |x, _, _| field.element(if is_letter(x) { random.below(field.order()) } else { 0 });
        let letters = self.witness.refilled(entry);
        let letters = self.matrix.evaluate(&letters, &sizing).await?;
        let letters: Vec<_> = letters.into_iter().map(Line::Sparse).collect();
        let next = self.lu.solve(&self.sums.product(&self.vector, &letters), &mut self.sums);
        self.matrix.monitor.spend(self.sums.take_work()).await?;
        Ok(next.map(|next| self.vector = next).is_some())
    }

    /// A random combination of the vector's slices.
    pub fn slice(&self, length: usize, random: &mut Random) -> Vec<F::Element> {
        let field = &self.matrix.field;
        let weights: Vec<_> = (0..self.witness.size)
            .map(|_| field.element(1 + random.below(field.order() - 1)))
            .collect();
        let mut slice = vec![field.zero(); length];
        for (row, x) in &self.vector {
            let entry = &mut slice[*row as usize / self.witness.size];
            *entry =
                field.add(*entry, field.multiply(*x, weights[*row as usize % self.witness.size]));
        }
        slice
    }
}
