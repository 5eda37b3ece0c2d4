//! Gaussian elimination over Q or GF(p), on sparse vectors of integers with one denominator.

use ncrank_certs::Field;
use ncrank_certs::internal::{Matrix, Meter, Number, gcd, price, words};
use ncrank_kernel::Result;
use ncrank_kernel::bounds::point::Point;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, ToPrimitive, Zero};
use std::collections::{BTreeMap, BTreeSet};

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
    ) -> Result<()> {
        let (mut steps, mut bytes) = (0u64, 0u64);
        for integer in integers {
            steps = steps.saturating_add(price::product(words(integer), length));
            bytes = bytes.saturating_add(price::integer_bytes(words(integer) + length));
        }
        self.meter.fit(1, bytes)?;
        self.meter.spend(if self.field == Field::Q { 1 } else { 2 }, steps)
    }

    pub fn keep(self, entries: &Entries) -> Result<()> {
        let bytes = entries.values().map(|entry| price::integer_bytes(words(entry)));
        self.meter.keep(1, bytes.sum::<u64>() + price::EXACT_VECTOR_BYTES)
    }

    pub fn times(self, a: &BigInt, b: &BigInt) -> Result<BigInt> {
        self.pay([a], words(b)).map(|()| a * b)
    }

    fn gcd(self, a: &BigInt, b: &BigInt) -> Result<BigInt> {
        self.meter.spend(1, price::gcd(words(a), words(b))).map(|()| gcd(a, b))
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

    /// Over Q, subtracts `top / bottom` times `other` from the numerator of `vector`.
    pub fn subtract(
        self,
        vector: &mut Vector,
        (top, bottom): (&BigInt, &BigInt),
        other: &Entries,
    ) -> Result<()> {
        self.meter
            .spend(1, price::gcd(words(top), words(bottom)).saturating_add(price::ELIMINATION))?;
        let (top, bottom) = Number::fraction(top, bottom).parts();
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
    fn cancel(self, vector: &mut Vector) -> Result<()> {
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

/// T(p), with each row of T multiplied by its least common denominator.
pub struct BlowUp<'a> {
    point: &'a Point<'a>,
    pub exact: Exact<'a>,
    pub scales: Vec<BigInt>,
    coefficients: Vec<BigInt>,
    p: Matrix<BigInt>,
}

impl<'a> BlowUp<'a> {
    pub fn new(point: &'a Point, exact: Exact<'a>) -> Result<Self> {
        let (t, mut scales, mut coefficients) = (point.t, Vec::new(), Vec::new());
        exact.meter.keep(t.rows, price::integer_bytes(1))?;
        for i in 0..t.rows {
            let row: Vec<_> = t.row(i).map(|term| t.terms.coefficient.get(term).parts()).collect();
            let mut common = BigInt::one();
            for (_, bottom) in row.iter().filter(|(_, bottom)| !bottom.is_one()) {
                common = exact.times(&common, &(bottom / exact.gcd(&common, bottom)?))?;
            }
            for (top, bottom) in row {
                exact.meter.keep(1, 8 * (words(&common) - words(&bottom)))?;
                exact.pay([&common], words(&bottom))?;
                coefficients.push(exact.times(&top, &(&common / bottom))?);
            }
            scales.push(common);
        }
        let p = point.stacked.with(point.stacked.values().iter().map(|x| x.parts().0).collect());
        Ok(Self { point, exact, scales, coefficients, p })
    }

    pub fn row(&self, row: usize) -> Result<Entries> {
        let (mut entries, mut held) = (Entries::new(), 0);
        self.exact.meter.spend(self.point.summands(row).len() + 40, price::RUN)?;
        for (term, source, shift) in self.point.summands(row) {
            for (b, entry) in self.p.entries(source) {
                held += self.add(&mut entries, shift + b, (term, entry), held)?;
            }
        }
        Ok(entries)
    }

    /// For each wanted variable i, the vector times Ai. Those that are left out are zero.
    pub fn images(
        &self,
        y: &Entries,
        wanted: impl Fn(u32) -> bool,
    ) -> Result<BTreeMap<u32, Entries>> {
        let (mut images, mut held, t) = (BTreeMap::new(), 0, self.point.t);
        for (i, entry) in y {
            self.exact.meter.spend(t.row(*i).len() + 4, price::RUN)?;
            for term in t.row(*i) {
                let (label, j) =
                    (t.terms.variable.get(term) as u32, t.terms.col.get(term) as usize);
                if label != 0 && wanted(label) {
                    held += self.add(images.entry(label).or_default(), j, (term, entry), held)?;
                }
            }
        }
        Ok(images)
    }

    /// Adds a term's coefficient times x to one entry. Returns how many bytes more than `held` that takes.
    fn add(
        &self,
        to: &mut Entries,
        j: usize,
        (term, x): (usize, &BigInt),
        held: u64,
    ) -> Result<u64> {
        let bytes = |to: &Entries| to.get(&j).map_or(0, |entry| price::integer_bytes(words(entry)));
        let before = bytes(to);
        self.exact.meter.spend(1, price::EXACT_ENTRY + before / 8)?;
        self.exact.add(to, j, self.exact.times(&self.coefficients[term], x)?);
        self.exact.meter.fit(1, held).map(|()| bytes(to).saturating_sub(before))
    }
}

/// Vectors in echelon form.
#[derive(Default)]
pub struct Echelon {
    /// By their leading columns.
    pub rows: BTreeMap<usize, Entries>,
    /// Over GF(p), the vector that is being reduced. It is zero between uses.
    words: Vec<u64>,
}

impl Echelon {
    /// Clears the leading entry for as long as a stored vector can. Returns a nonzero multiple
    /// of what is left, which is zero exactly when `entries` lies in the span.
    pub fn reduce(&mut self, entries: Entries, exact: Exact) -> Result<Entries> {
        if let Some(prime) = exact.field.prime() {
            return self.reduce_words(entries, prime, exact.meter);
        }
        let mut vector = Vector { entries, denominator: BigInt::one() };
        while let Some((column, leading)) = vector.entries.first_key_value()
            && let Some(pivot_row) = self.rows.get(column)
        {
            let factor = (&leading.clone(), &pivot_row[column]);
            exact.subtract(&mut vector, factor, pivot_row)?;
        }
        Ok(vector.entries)
    }

    /// The same in words, where the prime stands for 0 in a column that is open. The result leads with 1.
    fn reduce_words(&mut self, entries: Entries, prime: u64, meter: &Meter) -> Result<Entries> {
        let (mut open, words, wide) = (BTreeSet::new(), &mut self.words, u128::from(prime));
        words.resize(entries.keys().last().map_or(0, |last| last + 1).max(words.len()), 0);
        let mut next = Some((&entries, 1));
        while let Some((row, factor)) = next {
            let before = open.len();
            for (column, entry) in row {
                open.extend((words[*column] == 0).then_some(*column));
                let product = u128::from(factor) * entry.to_u128().unwrap_or(0);
                words[*column] =
                    ((u128::from(words[*column]) + product + wide - 1) % wide) as u64 + 1;
            }
            meter.spend(row.len() + 20 * (open.len() - before + 1), price::RESIDUE_ENTRY)?;
            while let Some(column) = open.first().filter(|column| words[**column] == prime) {
                words[*column] = 0;
                open.pop_first();
            }
            next = open.first().and_then(|j| Some((self.rows.get(j)?, prime - words[*j])));
        }
        let scale =
            open.first().and_then(|j| Number::unreduced(1.into(), words[*j].into()).residue(prime));
        let scaled = |word: u64| u128::from(word) * u128::from(scale.unwrap_or(0)) % wide;
        let rest =
            open.into_iter().map(|j| (j, BigInt::from(scaled(std::mem::take(&mut words[j])))));
        Ok(rest.filter(|(_, entry)| !entry.is_zero()).collect())
    }

    /// Adds a vector to the span, and returns whether it was outside.
    pub fn insert(&mut self, entries: Entries, exact: Exact) -> Result<bool> {
        exact.meter.spend(1, price::EXACT_VECTOR + price::INVERSE)?;
        let reduced = self.reduce(entries, exact)?;
        let Some(&column) = reduced.keys().next() else { return Ok(false) };
        exact.keep(&reduced)?;
        self.rows.insert(column, reduced);
        Ok(true)
    }
}
