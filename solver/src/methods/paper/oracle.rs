//! All that rounding, blow-up control and the black-box increment may know of the matrix.

use crate::error::Error;
use crate::tools::arithmetic::FiniteField;
use crate::tools::pencil::{Reduced, Witness};
use crate::tools::turns::finish;

pub trait RankOracle<F: FiniteField> {
    fn field(&self) -> &F;
    /// The rank of T(p).
    fn rank(&self, witness: &Witness<F::Element>) -> Result<usize, Error>;
}

impl<F: FiniteField> RankOracle<F> for Reduced<'_, F> {
    fn field(&self) -> &F {
        &self.field
    }

    fn rank(&self, witness: &Witness<F::Element>) -> Result<usize, Error> {
        Ok(finish(self.factor(witness))?.rank())
    }
}

/// A witness of size d at which T has rank exactly `rank * d`.
pub struct Rounded<E> {
    pub witness: Witness<E>,
    pub rank: usize,
}

/// Why a step did not finish.
#[derive(Debug)]
pub enum Halt {
    /// Every element of the field was tried, where a larger field has one that works.
    FieldTooSmall,
    Failed(Error),
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}
