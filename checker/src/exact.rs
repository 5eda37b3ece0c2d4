//! Gaussian elimination over Q or GF(p), on sparse vectors of integers with one denominator.

use ncrank_certs::internal::{Meter, Number, gcd, price, words};
use ncrank_certs::{Error, Field};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};
use std::collections::BTreeMap;

/// The nonzero entries of a vector, by column.
pub type Entries = BTreeMap<usize, BigInt>;

/// The vector `entries / denominator`. Over GF(p) the denominator is 1.
#[derive(Clone)]
pub struct Vector {
    pub entries: Entries,
    pub denominator: BigInt,
}

/// The field to compute in, and the meter that pays for it.
#[derive(Clone, Copy)]
pub struct Exact<'a> {
    pub field: Field,
    pub meter: &'a Meter,
}

impl Exact<'_> {
    /// Pays for multiplying each integer by one of this length, and requires room for the results.
    pub fn pay<'a>(
        self,
        integers: impl IntoIterator<Item = &'a BigInt>,
        length: u64,
    ) -> Result<(), Error> {
        let (mut steps, mut bytes) = (0u64, 0u64);
        for integer in integers {
            steps = steps.saturating_add(price::product(words(integer), length));
            bytes = bytes.saturating_add(price::integer_bytes(words(integer) + length));
        }
        self.meter.fit(1, bytes)?;
        self.meter.spend(if self.field == Field::Q { 1 } else { 2 }, steps)
    }

    pub fn keep(self, entries: &Entries) -> Result<(), Error> {
        let bytes = entries.values().map(|entry| price::integer_bytes(words(entry)));
        self.meter.keep(1, bytes.sum::<u64>() + price::EXACT_VECTOR_BYTES)
    }

    pub fn times(self, a: &BigInt, b: &BigInt) -> Result<BigInt, Error> {
        self.pay([a], words(b)).map(|()| a * b)
    }

    fn gcd(self, a: &BigInt, b: &BigInt) -> Result<BigInt, Error> {
        self.meter.spend(1, price::gcd(words(a), words(b))).map(|()| gcd(a, b))
    }

    /// Appends the numbers times their least common denominator to `integers`, and returns that.
    pub fn clear_denominators(
        self,
        numbers: impl Iterator<Item = Number>,
        integers: &mut Vec<BigInt>,
    ) -> Result<BigInt, Error> {
        let fractions: Vec<_> = numbers.map(|number| number.parts()).collect();
        let mut common = BigInt::one();
        for (_, denominator) in fractions.iter().filter(|(_, bottom)| !bottom.is_one()) {
            common = self.times(&common, &(denominator / self.gcd(&common, denominator)?))?;
        }
        for (numerator, denominator) in fractions {
            self.meter.keep(1, 8 * (words(&common) - words(&denominator)))?;
            self.pay([&common], words(&denominator))?;
            integers.push(self.times(&numerator, &(&common / denominator))?);
        }
        Ok(common)
    }

    /// Adds `x * y` to one entry. `held` counts the bytes of the entries.
    pub fn add_product(
        self,
        entries: &mut Entries,
        column: usize,
        (x, y): (&BigInt, &BigInt),
        held: &mut u64,
    ) -> Result<(), Error> {
        let bytes = |entries: &Entries| {
            entries.get(&column).map_or(0, |entry| price::integer_bytes(words(entry)))
        };
        let before = bytes(entries);
        self.meter.spend(1, price::EXACT_ENTRY + before / 8)?;
        self.add(entries, column, self.times(x, y)?);
        *held = *held + bytes(entries) - before;
        self.meter.fit(1, *held)
    }

    /// Adds to one entry, in the field.
    fn add(self, entries: &mut Entries, column: usize, amount: BigInt) {
        let entry = entries.entry(column).or_default();
        *entry += amount;
        if let Some(prime) = self.field.prime() {
            *entry = entry.mod_floor(&prime.into());
        }
        if entry.is_zero() {
            entries.remove(&column);
        }
    }

    /// Subtracts `top / bottom` times `other` from the numerator of `vector`.
    pub fn subtract(
        self,
        vector: &mut Vector,
        (top, bottom): (&BigInt, &BigInt),
        other: &Entries,
    ) -> Result<(), Error> {
        self.meter
            .spend(1, price::gcd(words(top), words(bottom)).saturating_add(price::ELIMINATION))?;
        let factor = self.field.reduce(Number::fraction(top, bottom));
        let (top, bottom) = factor.expect("divisors are nonzero in the field").parts();
        if !bottom.is_one() {
            self.pay(vector.entries.values().chain([&vector.denominator]), words(&bottom))?;
            vector.entries.values_mut().for_each(|entry| *entry *= &bottom);
            vector.denominator *= bottom;
        }
        self.pay(other.values(), words(&top))?;
        // A short amount can carry through a long entry.
        self.meter.spend(
            1,
            other.keys().filter_map(|column| vector.entries.get(column)).map(words).sum(),
        )?;
        for (column, entry) in other {
            self.add(&mut vector.entries, *column, -(entry * &top));
        }
        self.cancel(vector)
    }

    /// Divides the entries and the denominator by their gcd, which keeps them as short as minors.
    fn cancel(self, vector: &mut Vector) -> Result<(), Error> {
        let mut common = vector.denominator.clone();
        for entry in vector.entries.values() {
            if common.is_one() {
                return Ok(());
            }
            // The test, and the division below, cost as much as multiplying the quotient back.
            let quotient = words(entry).saturating_sub(words(&common)) + 1;
            self.meter.spend(3, price::product(quotient, words(&common)))?;
            if !entry.is_multiple_of(&common) {
                common = self.gcd(entry, &common)?;
            }
        }
        self.pay([&vector.denominator], words(&common))?;
        vector.entries.values_mut().for_each(|entry| *entry /= &common);
        vector.denominator /= common;
        Ok(())
    }
}

/// Vectors in echelon form, by their leading columns.
#[derive(Default)]
pub struct Echelon(BTreeMap<usize, Entries>);

impl Echelon {
    /// Clears the leading entry for as long as a stored vector can. Returns a nonzero multiple
    /// of what is left, which is zero exactly when `entries` lies in the span.
    pub fn reduce(&self, entries: Entries, exact: Exact) -> Result<Entries, Error> {
        let mut vector = Vector { entries, denominator: BigInt::one() };
        while let Some((column, leading)) = vector.entries.first_key_value()
            && let Some(pivot_row) = self.0.get(column)
        {
            let factor = (&leading.clone(), &pivot_row[column]);
            exact.subtract(&mut vector, factor, pivot_row)?;
        }
        Ok(vector.entries)
    }

    /// Adds a vector to the span, and returns whether it was outside.
    pub fn insert(&mut self, entries: Entries, exact: Exact) -> Result<bool, Error> {
        let reduced = self.reduce(entries, exact)?;
        let Some(&column) = reduced.keys().next() else { return Ok(false) };
        exact.keep(&reduced)?;
        self.0.insert(column, reduced);
        Ok(true)
    }
}
