//! `--method paper` and `--method hitting-set`: the algorithm of Chatterjee and Mukhopadhyay,
//! with no randomness. `docs/algorithm.md` maps each lemma to its module.

mod black_box;
mod control;
mod division_algebra;
mod hitting_set;
mod increment;
mod oracle;
mod rounding;
#[cfg(test)]
mod tests;

use crate::error::{Error, Result};
use crate::methods::best_point::{Examined, Point, Test};
use crate::methods::lift::Search;
use crate::tools::arithmetic::primes::{self, LIFTING, LONGEST};
use crate::tools::arithmetic::{Extension, FiniteField, Narrow, with_prime_field};
use crate::tools::pencil::closure::{Closure, Route};
use crate::tools::pencil::{Pencil, Reduced, Witness};
use crate::tools::progress::Monitor;
use crate::tools::random::Random;
use crate::tools::turns::finish;
use ncrank_certs::internal::Step;
use oracle::{Halt, Rounded};

pub struct Paper<'a> {
    pub pencil: &'a Pencil<'a>,
    pub names: &'a [String],
    /// Whether increments come from the hitting set, not from the nonzero monomial.
    pub black_box: bool,
    pub monitor: &'a Monitor,
}

impl Paper<'_> {
    /// A best witness modulo the field's prime, or over Q modulo the first prime that serves.
    pub fn start(&self) -> Result<Point> {
        let zero = Witness::from_fn(self.pencil.variables, 1, |_, _, _| 0);
        if let Some(prime) = self.pencil.field.prime() {
            return self.modulo(prime, &zero)?.map_or_else(|| self.over_extensions(prime), Ok);
        }
        // The hitting set needs a large field.
        let short = (!self.black_box).then_some(Narrow::LARGEST_PRIME);
        let mut points =
            short.into_iter().chain(self.primes()).map(|prime| self.modulo(prime, &zero));
        points.find_map(Result::transpose).expect("all but a few primes serve")
    }

    fn modulo(&self, prime: u64, start: &Witness<i64>) -> Result<Option<Point>> {
        // Over Q any integers with these residues will do, so the smallest are taken.
        let over_q = self.pencil.field.prime().is_none();
        let integer =
            |x: u64| if over_q && x > prime / 2 { x as i64 - prime as i64 } else { x as i64 };
        let witness = with_prime_field!(prime, |field| {
            let best = self.maximize(field, start.reduce(&field))?;
            best.map(|witness| witness.map(|entry| integer(Into::into(entry))))
        });
        witness.map(|witness| self.point(prime, witness)).transpose()
    }

    /// GF(p) had too few elements to try, so the whole algorithm runs over GF(p^e).
    fn over_extensions(&self, prime: u64) -> Result<Point> {
        let mut degree = 2;
        while let Some(field) = Extension::new(prime, degree) {
            self.monitor.log(|| {
                format!("the field is too small; starting again over GF({prime}^{degree})")
            });
            let zero = Witness::from_fn(self.pencil.variables, 1, |_, _, _| 0);
            if let Some(best) = self.maximize(field.clone(), zero)? {
                return self
                    .point(prime, best.expand(degree as usize, |entry| field.matrix(entry)));
            }
            degree += degree.div_ceil(3);
        }
        Err(Error::TooLarge(format!(
            "this method needs an extension of GF({prime}) beyond 2^63 elements"
        )))
    }

    fn point(&self, prime: u64, witness: Witness<i64>) -> Result<Point> {
        let test = Test { keeps_factors: true, ..Test::by(&[Route::PLAIN]) };
        match test.examine(self.pencil, prime, witness, self.monitor)? {
            Examined::Best(point) => Ok(point),
            _ => Err(Error::Internal("the final witness fails the identity test".into())),
        }
    }

    /// `None` if the field is too small, or its characteristic divides a denominator.
    fn maximize<F: FiniteField>(
        &self,
        field: F,
        start: Witness<F::Element>,
    ) -> Result<Option<Witness<F::Element>>> {
        let Some(matrix) = Reduced::new(field, self.pencil, self.monitor) else { return Ok(None) };
        match self.rounds(&matrix, start) {
            Ok(witness) => Ok(Some(witness)),
            Err(Halt::FieldTooSmall) => Ok(None),
            Err(Halt::Failed(error)) => Err(error),
        }
    }

    /// Section 3.3 of the paper.
    fn rounds<F: FiniteField>(
        &self,
        matrix: &Reduced<F>,
        start: Witness<F::Element>,
    ) -> std::result::Result<Witness<F::Element>, Halt> {
        let mut current = rounding::round(matrix, start)?;
        for round in 1.. {
            let Rounded { witness, rank } = &current;
            self.monitor.at_least(*rank);
            self.monitor.phase(format!("round {round}, from a witness of size {}", witness.size));
            let Some(word) = nonzero_word(matrix, witness)? else { break };
            let raised = match self.black_box {
                true => black_box::increment(matrix, &current)?,
                false => increment::by_folded_word(matrix, &current, &word)?,
            };
            let raised_size = raised.size;
            current = control::shrink(matrix, rounding::round(matrix, raised)?)?;
            self.monitor.log(|| {
                let (rank, size, monomial) =
                    (current.rank, current.witness.size, self.monomial(&word));
                let sizes = format!("size {raised_size} after the increment, {size} after control");
                format!("round {round}: rank {rank}, monomial {monomial}, {sizes}")
            });
        }
        Ok(current.witness)
    }

    fn monomial(&self, word: &[Step]) -> String {
        let letter = |step: &Step| {
            format!("{}[{},{}]", self.names[step.variable as usize - 1], step.row + 1, step.col + 1)
        };
        word.iter().map(letter).collect::<Vec<_>>().join("*")
    }
}

/// Corollary 5: a shortest word with a nonzero coefficient. Only the letters of its steps matter.
fn nonzero_word<F: FiniteField>(
    matrix: &Reduced<F>,
    witness: &Witness<F::Element>,
) -> Result<Option<Vec<Step>>> {
    let lu = finish(matrix.factor(witness))?;
    Ok(finish(Closure::new(matrix, &witness.sizes, &lu)?.trace(false, matrix.monitor.clone()))?
        .word)
}

impl Search for Paper<'_> {
    fn primes(&self) -> impl Iterator<Item = u64> {
        primes::ascending(if self.black_box { LONGEST } else { LIFTING / 2 })
    }

    fn improve(&self, prime: u64, start: &Point, _: usize, monitor: &Monitor) -> Result<Examined> {
        let point = Paper { monitor, ..*self }.modulo(prime, &start.witness)?;
        Ok(point.map_or(Examined::Unusable, Examined::Best))
    }

    fn random(&self) -> Option<Random> {
        None
    }
}
