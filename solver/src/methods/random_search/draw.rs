//! Random witnesses, over a prime field or an extension.

use crate::error::Result;
use crate::tools::arithmetic::{Quotient, Wide};

use crate::tools::pencil::{Pencil, Witness};
use crate::tools::{memory, random::Random};

/// Matrices of size `d` over GF(prime^degree), written over GF(prime) with size `d * degree`.
#[derive(Clone, Copy)]
pub struct Draw {
    pub prime: u64,
    pub d: usize,
    pub degree: usize,
}

impl Draw {
    /// The variables that are not `chosen` are zero.
    pub fn witness(
        self,
        pencil: &Pencil,
        chosen: impl Fn(usize) -> bool,
        random: &mut Random,
    ) -> Result<Witness<i64>> {
        let Self { prime, d, degree } = self;
        let order = prime.saturating_pow(degree as u32);
        let zero = pencil.witness(&pencil.sizes(d), d)?;
        memory::require(zero.entries.len(), 24 * degree * degree, || {
            format!("a witness of size {}", d * degree)
        })?;
        let witness = zero.refilled(|x, _, _| if chosen(x) { random.below(order) } else { 0 });
        if degree == 1 {
            return Ok(witness.map(|entry| entry as i64));
        }
        let extension = Quotient::new(&Wide::new(prime), degree);
        let digits =
            |number: u64| (0..degree as u32).map(move |place| number / prime.pow(place) % prime);
        Ok(witness.expand(degree, |number| extension.matrix(&digits(number).collect::<Vec<_>>())))
    }
}
