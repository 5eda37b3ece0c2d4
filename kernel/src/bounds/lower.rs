//! Rules 4.2 to 4.6: a minor of T(p) is not zero modulo a prime.

use super::matrix::Matrix;
use super::point::Point;
use super::products::{Sums, Word, add_rows, in_words, residues};
use crate::numbers::{Number, Words, is_prime};
use crate::{Host, Rejection, Result, Work, require};

/// L and R, each by the places of its entries and by their values, which stay packed.
pub struct Factors {
    pub l: (Matrix<()>, Words),
    pub r: (Matrix<()>, Words),
    pub prime: u64,
}

/// The square submatrix of T(p) with the rows I and the columns J.
pub struct Minor<'a> {
    pub point: &'a Point<'a>,
    pub rows: &'a [u64],
    cols: &'a [u64],
    /// For each column of T(p), its place in J.
    pub places: Vec<Option<usize>>,
}

impl<'a> Minor<'a> {
    pub fn new(point: &'a Point, rank: u32, [rows, cols]: &'a [Vec<u64>; 2]) -> Result<Self> {
        // S is s*d in format 1, and a shaped identity has d = 1. With the factor K of rule 14.4,
        // N is S + rank*d*K in every case.
        let (t, own) = (point.t, u64::from(rank) * u64::from(point.dimension));
        let own = own.saturating_mul(t.choices() as u64);
        let order = own.saturating_add(point.first_row[t.auxiliary] as u64);
        distinct_pivots("row", rows, order, point.first_row[t.rows])?;
        let places = distinct_pivots("column", cols, order, point.first_col[t.cols])?;
        let minor = Self { point, rows, cols, places };
        minor.groups_come_first().map(|()| minor)
    }

    /// Rule 4.3. The rows and the columns of a group have the same sorts, so they end at one place.
    fn groups_come_first(&self) -> Result<()> {
        let mut start = 0;
        for end in self.point.t.group_ends.iter().map(|end| self.point.first_row[*end]) {
            for place in start..end {
                let inside = |pivots: &[u64]| (start..end).contains(&(pivots[place] as usize));
                let fault = "is outside its auxiliary block, so an inverse may be undefined";
                let is_inside = inside(self.rows) && inside(self.cols);
                require!("4.3", is_inside, "pivot {} {fault}", place + 1);
            }
            start = end;
        }
        Ok(())
    }

    /// Rule 4.4: L is lower and R is upper triangular, with no zero on either diagonal.
    pub fn triangular<T: Default + PartialEq>(&self, l: &Matrix<T>, r: &Matrix<T>) -> Result<()> {
        let (order, place) = (self.rows.len(), "at a nonzero diagonal entry");
        require!("7.3", l.width().max(r.width()) <= order, "L or R has a run that is out of place");
        require!("4.4", [l.height(), r.height()] == [order; 2], "L and R must have {order} rows");
        for (row, number) in (0..order).zip(1u64..) {
            let on_diagonal =
                |(column, entry): (usize, &T)| column == row && *entry != T::default();
            let ends_there = l.entries(row).last().is_some_and(on_diagonal);
            let starts_there = r.entries(row).next().is_some_and(on_diagonal);
            require!("4.4", ends_there, "row {number} of L does not end {place}");
            require!("4.4", starts_there, "row {number} of R does not start {place}");
        }
        Ok(())
    }

    /// Rule 4.5, and then the rules 4.4 and 4.6 in the shortest words that serve.
    pub fn is_not_zero(&self, factors: &Factors, host: &dyn Host) -> Result<()> {
        let (field, Factors { l, r, prime }) = (self.point.t.field, factors);
        require!("4.5", is_prime(*prime), "the modulus {prime} is no prime below 2^63");
        let suits_field = field.prime().is_none_or(|p| p == *prime);
        require!("4.5", suits_field, "the modulus {prime} is not that of {field}");
        let reduced = l.1.iter().chain(r.1.iter()).all(|entry| entry < *prime);
        require!("4.5", reduced, "an entry of L or R is not below the modulus {prime}");
        // An entry of L*R - T(p) has at most one product for each pivot, and one for each label.
        let products = (self.rows.len() + self.point.first_entry.len()) as u64;
        in_words!(*prime, products, equals_product(self, factors, host))
    }

    /// Rejects under `rule`, naming the entry of T(p) at these places of I and J.
    pub fn mismatch(&self, rule: &'static str, row: usize, col: usize) -> Result<()> {
        let (row, col) = (self.rows[row] + 1, self.cols[col] + 1);
        Err(Rejection::rejected(rule, format!("L*R differs from T(p) at row {row}, column {col}")))
    }
}

/// Rule 4.2: there are N distinct pivots, all inside T(p). Returns the place of each line among them.
fn distinct_pivots(kind: &str, pivots: &[u64], n: u64, size: usize) -> Result<Vec<Option<usize>>> {
    let (count, mut places) = (pivots.len() as u64, vec![None; size]);
    require!("4.2", count == n, "there are {count} pivot {kind}s, but the claim needs {n}");
    for (place, pivot) in pivots.iter().enumerate() {
        require!("4.2", *pivot < size as u64, "pivot {kind} {} is outside T(p)", place + 1);
        let earlier = places[*pivot as usize].replace(place);
        require!("4.2", earlier.is_none(), "{kind} {} is a pivot twice", pivot + 1);
    }
    Ok(places)
}

/// Rule 4.4 for L and R in short words. Then rule 4.6: each row of L*R less that of the minor is zero.
/// Where L is filled, 16 rows go together.
fn equals_product<W: Word>(minor: &Minor, factors: &Factors, host: &dyn Host) -> Result<()> {
    let (point, order, prime) = (minor.point, minor.rows.len(), factors.prime);
    let [l, r] = [&factors.l, &factors.r].map(|(m, x)| m.with(x.iter().map(W::cut).collect()));
    minor.triangular(&l, &r)?;
    let exact = &point.t.terms.coefficient;
    let coefficients: Vec<W> = residues(exact.iter(), exact.others(), prime, host)?;
    let negated = point.stacked.values().iter().map(Number::negative);
    let minus_p = point.stacked.with(residues(negated, point.stacked.values(), prime, host)?);
    let longest = (0..minus_p.height()).map(|row| minus_p.count(row)).max().unwrap_or(0) as u64;
    let batch = if l.values().len() / 256 > order { 16 } else { 1 };
    host.require_all(order, |rows| {
        let mut sums = vec![Sums::new(order, prime, host)?; batch];
        for first in rows.clone().step_by(batch) {
            let differences = &mut sums[..batch.min(rows.end - first)];
            add_rows(differences, first, [&l, &r])?;
            for (difference, row) in differences.iter_mut().zip(first..) {
                let summands = point.summands(minor.rows[row] as usize);
                let count = summands.len() as u64;
                host.allow(Work::Products(2 * longest * count, count))?;
                for (term, source, shift) in summands {
                    minus_p.entries(source).for_each(|(b, entry)| {
                        if let Some(place) = minor.places[shift + b] {
                            difference.add(place, coefficients[term], &[*entry]);
                        }
                    });
                }
                if let Some((place, _)) = difference.take()?.first() {
                    return minor.mismatch("4.6", row, *place);
                }
            }
        }
        Ok(())
    })
}
