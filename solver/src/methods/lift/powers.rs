//! The lift by powers of one prime (Dixon). T(p) is factored once, and each further digit of the
//! identity test's vectors costs one solution. That pays where few vectors span the subspace.

use super::fractions::{inverse, reconstruct};
use super::remainders::Group;
use crate::error::Result;
use crate::methods::best_point::Point;
use crate::tools::arithmetic::{FiniteField, Medium, common_denominator, kernel::Kernel};
use crate::tools::linalg::{Line, Lu, Row};
use crate::tools::pencil::closure::Closure;
use crate::tools::pencil::{Lines, Pencil, Reduced, Subspace, Trace};
use crate::tools::progress::Monitor;
use crate::tools::tuning::{
    ADIC_ADVANTAGE, ADIC_ATTEMPTS_TO_DOUBLE, PARALLEL_FROM, SIDE_ALLOWANCE,
};
use crate::tools::turns::{Rival, finish, race};
use ncrank_certs::internal::{Number, Step};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};
use rayon::prelude::*;
use std::collections::{BTreeMap, BTreeSet};

/// An integer matrix in base p: one matrix for each digit, by columns.
struct Digits<Column = Line<i32>>(Vec<Vec<Column>>);

/// A vector whose digits are being found.
struct Stream {
    /// The latest digits, the last of them at the end. `value` has all those before the `unread` ones.
    digits: Vec<Vec<u32>>,
    unread: usize,
    value: Vec<BigInt>,
    /// What the digits so far leave of its equation, divided by their modulus.
    carry: Vec<i128>,
}

struct Replay<'a> {
    lu: &'a Lu<Medium>,
    sides: [&'a Lines; 2],
    trace: Trace,
    /// T(p) and each Ai that a step names, times the common denominator, whose inverse is `scale`.
    matrix: Digits,
    letters: BTreeMap<u32, Digits>,
    scale: u32,
    /// The vectors that are needed, and the images of the steps, by their numbers.
    vectors: BTreeMap<usize, Stream>,
    images: BTreeMap<usize, Stream>,
    /// That of all digits so far, and that of the streams' values.
    modulus: BigInt,
    modulus_read: BigInt,
}

/// `lu` factors T at the witness of `best`.
/// `None` if new primes are cheaper, each of which costs `work`, or if this one is unlucky.
pub fn lift(
    pencil: &Pencil,
    best: &Point,
    (lu, work): (&Lu<Medium>, u64),
    groups: &[Group],
    mut is_right: impl FnMut(&Subspace<BigInt>) -> bool,
    monitor: &Monitor,
) -> Result<Option<Subspace<BigInt>>> {
    let sides = groups.iter().flat_map(|group| {
        let goal = [group.residues.left.len(), group.residues.right.len()];
        (0..2).filter(|side| group.sides[*side]).map(move |side| (goal[side], side == 1, goal))
    });
    let Some((y, from_right, goal)) = sides.min() else { return Ok(None) };
    let [length, width] =
        if from_right { [pencil.cols, pencil.rows] } else { [pencil.rows, pencil.cols] };
    let w = width - goal[usize::from(!from_right)];
    // A product of numbers with k digits costs about k/4 for each of them.
    let (products, most) =
        (y as f64 * (y * length) as f64 + w as f64 * (w * width) as f64, work / ADIC_ADVANTAGE);
    let field = Some(lu.upper.field).filter(|_| products * (y as f64 + 16.0) / 4.0 < most as f64);
    let Some(matrix) = field.and_then(|field| Reduced::new(field, pencil, monitor)) else {
        return Ok(None);
    };
    let mut closure = Closure::new(&matrix, &best.witness.sizes, lu)?;
    closure.goal = Some(goal);
    let traced = Rival::new(monitor, 0, 0, async |monitor| {
        closure.trace(from_right, monitor).await.map(Some)
    });
    let trace = finish(race(vec![traced], SIDE_ALLOWANCE * work, monitor))?;
    let is_lucky =
        |trace: &Trace| trace.slices.len() == y && lu.rank() == best.rank * best.witness.size;
    let Some(trace) = trace.filter(is_lucky) else { return Ok(None) };
    let Some(mut replay) = Replay::new(pencil, best, &closure, from_right, trace, most) else {
        return Ok(None);
    };
    let mut next_attempt = 4;
    for digits in (1..).take_while(|digits| products * *digits as f64 / 4.0 < most as f64) {
        monitor.phase(format!("lifting the subspace to Q, digit {digits}"));
        monitor.check()?;
        if replay.next_digits().is_none() {
            break;
        } else if digits == next_attempt {
            next_attempt += digits / ADIC_ATTEMPTS_TO_DOUBLE;
            let found =
                replay.subspace().map(|found| if from_right { found.transposed() } else { found });
            if let Some(found) = found.filter(|found| {
                groups.iter().any(|group| group.residues.has_pivots_of(found)) && is_right(found)
            }) {
                monitor.log(|| format!("digits used to lift the subspace to Q: {digits}"));
                return Ok(Some(found));
            }
        }
    }
    Ok(None)
}

impl Digits<Row<i32>> {
    fn put(&mut self, (i, j): (u32, u32), mut entry: Number, prime: u64) {
        for place in 0.. {
            let Some(residue) = entry.residue(prime).filter(|_| entry != Number::ZERO) else {
                break;
            };
            let digit = residue as i64 - if residue > prime / 2 { prime as i64 } else { 0 };
            self.0.resize_with(self.0.len().max(place + 1), Vec::new);
            let columns = &mut self.0[place];
            columns.resize_with(columns.len().max(j as usize + 1), Row::new);
            columns[j as usize].push((i, digit as i32));
            entry = entry.plus(&Number::Small(-digit, 1));
            entry = if entry == Number::ZERO {
                entry
            } else {
                entry.times(&Number::Small(1, prime as u32))
            };
        }
    }

    fn finish(self) -> Digits {
        Digits(
            self.0
                .into_iter()
                .map(|columns| columns.into_par_iter().map(Line::new).collect())
                .collect(),
        )
    }
}

/// The halves of the products are summed apart, so that the sums fit in vector registers.
fn dot(vector: &[u32], column: &Line<i32>) -> i128 {
    let (mut high, mut low) = (0i64, 0u64);
    let mut add = |x: u32, y: i32| {
        let product = i64::from(x as i32) * i64::from(y);
        (high, low) = (high + (product >> 32), low + u64::from(product as u32));
    };
    match column {
        Line::Sparse(entries) => entries.iter().for_each(|(i, y)| add(vector[*i as usize], *y)),
        Line::Dense(first, entries) => Kernel::best().vectorize(
            #[inline(always)]
            || vector[*first as usize..].iter().zip(entries).for_each(|(x, y)| add(*x, *y)),
        ),
    }
    (i128::from(high) << 32) + i128::from(low)
}

impl Digits {
    /// Adds `sign` times the product of a vector's digit with the matrix's digit at this place.
    fn add(&self, carry: &mut [i128], sign: i128, digit: &[u32], place: usize) {
        let Some(columns) = self.0.get(place) else { return };
        let fewest = PARALLEL_FROM / (columns.first().map_or(0, Line::stored) + 1) + 1;
        carry.par_iter_mut().zip(columns).with_min_len(fewest).for_each(|(sum, column)| {
            *sum += sign * dot(digit, column);
        });
    }
}

/// The quotient, rounded down, and the remainder. A division of words is several times faster.
fn divide(x: i128, prime: u64) -> (i128, u32) {
    let quotient = match i64::try_from(x) {
        Ok(short) => short.div_euclid(prime as i64).into(),
        Err(_) => x.div_euclid(prime.into()),
    };
    (quotient, (x - quotient * i128::from(prime)) as u32)
}

impl Stream {
    fn new(length: usize, width: usize) -> Self {
        let (value, carry) = (vec![BigInt::ZERO; length], vec![0; width]);
        Self { digits: Vec::new(), unread: 0, value, carry }
    }

    fn residues(&self, prime: u64) -> Row<u32> {
        let residues = self.carry.iter().map(|x| divide(*x, prime).1);
        (0..).zip(residues).filter(|entry| entry.1 != 0).collect()
    }

    fn spread(&self, digit: Row<u32>) -> Vec<u32> {
        let mut entries = vec![0; self.value.len()];
        digit.into_iter().for_each(|(i, x)| entries[i as usize] = x);
        entries
    }

    /// Takes a digit that has made the carry a multiple of the prime.
    fn push(&mut self, digit: Vec<u32>, prime: u64) {
        self.carry.iter_mut().for_each(|x| *x = divide(*x, prime).0);
        self.digits.push(digit);
        self.unread += 1;
    }

    /// Brings the value up to date, from its `modulus`, and keeps only the last few digits.
    fn read(&mut self, prime: u64, modulus: &BigInt, kept: usize) {
        let unread = &self.digits[self.digits.len() - std::mem::take(&mut self.unread)..];
        self.value.par_iter_mut().enumerate().for_each(|(i, value)| {
            let digits = unread.iter().rev().map(|digit| digit[i]);
            *value += digits.fold(BigInt::ZERO, |high, digit| high * prime + digit) * modulus;
        });
        self.digits.drain(..self.digits.len().saturating_sub(kept));
    }
}

impl<'a> Replay<'a> {
    /// `None` if a digit would cost more than the `most` work.
    fn new(
        pencil: &Pencil,
        best: &Point,
        closure: &'a Closure<Medium>,
        from_right: bool,
        trace: Trace,
        most: u64,
    ) -> Option<Self> {
        let (lu, sides @ [from, to]) = (closure.lu(from_right), closure.sizing.sides(from_right));
        let (field, kernel) = (&lu.upper.field, lu.free_rows().len());
        let needed: BTreeSet<_> = trace.slices.iter().map(|slice| slice.0 as usize).collect();
        let firsts = || trace.steps.iter().zip(kernel..).filter(|(step, _)| step.col == 0);
        let common = Number::from(common_denominator(pencil.terms.coefficient.others()));
        let longest = pencil.terms.coefficient.others().iter().map(Number::numerator_bits).max();
        let places = (longest.unwrap_or(0) + common.numerator_bits()) as usize / 31 + 1;
        let per_vector = places * pencil.terms.count() * best.witness.size
            + lu.entries() / 4
            + 60 * from.total();
        if needed.len().max(firsts().count()).saturating_mul(per_vector) as u64 > most {
            return None;
        }
        let oriented = |i: u32, j: u32| if from_right { (j, i) } else { (i, j) };
        let (mut matrix, prime) = (Digits(Vec::new()), field.order());
        for i in 0..closure.sizing.rows.total() as u32 {
            for (j, entry) in pencil.exact_row(&best.witness, &closure.sizing, i, &common) {
                matrix.put(oriented(i, j), entry, prime);
            }
        }
        let mut letters: BTreeMap<_, _> =
            firsts().map(|(step, _)| (step.variable, Digits(Vec::new()))).collect();
        for term in pencil.terms.iter() {
            if let Some(letter) = letters.get_mut(&term.variable) {
                letter.put(oriented(term.row, term.col), term.coefficient.times(&common), prime);
            }
        }
        let width = to.first.len() - 1;
        let images = firsts().map(|(_, number)| (number, Stream::new(width, width))).collect();
        let vectors = needed
            .into_iter()
            .map(|number| (number, Stream::new(from.total(), to.total())))
            .collect();
        let (matrix, letters) = (
            matrix.finish(),
            letters.into_iter().map(|(x, digits)| (x, digits.finish())).collect(),
        );
        let scale = field.invert(common.residue(prime)? as u32);
        Some(Self {
            lu,
            sides,
            trace,
            matrix,
            letters,
            scale,
            vectors,
            images,
            modulus: BigInt::one(),
            modulus_read: BigInt::one(),
        })
    }

    /// One more digit of each vector and image, in the order in which they arose.
    fn next_digits(&mut self) -> Option<()> {
        let (lu, [from, to], free_rows) = (self.lu, self.sides, self.lu.free_rows());
        let (field, prime, mut sums) = (&lu.upper.field, lu.upper.field.order(), lu.accumulator());
        let numbers: BTreeSet<_> = self.vectors.keys().chain(self.images.keys()).copied().collect();
        for number in numbers {
            let step = number.checked_sub(free_rows.len()).map(|step| self.trace.steps[step]);
            if let Some((image, Step { vector, variable, row, .. })) =
                self.images.get_mut(&number).zip(step)
            {
                let (digits, letter) =
                    (&self.vectors[&(vector as usize)].digits, &self.letters[&variable]);
                for (digit, place) in digits.iter().rev().zip(0..letter.0.len()) {
                    letter.add(&mut image.carry, 1, &from.slice(digit, row), place);
                }
                image.push(image.spread(image.residues(prime)), prime);
            }
            let Some(vector) = self.vectors.get_mut(&number) else { continue };
            for (digit, place) in vector.digits.iter().rev().zip(1..self.matrix.0.len()) {
                self.matrix.add(&mut vector.carry, -1, digit, place);
            }
            if let Some(Step { col, .. }) = step {
                let image = self.images[&(number - col as usize)].digits.last()?;
                for (x, first) in image.iter().zip(&to.first).filter(|entry| *entry.0 != 0) {
                    vector.carry[(first + col) as usize] += i128::from(*x);
                }
            }
            let mut target = vector.residues(prime);
            target.iter_mut().for_each(|entry| entry.1 = field.multiply(entry.1, self.scale));
            let digit = match free_rows.get(number).filter(|_| self.modulus.is_one()) {
                Some(row) => lu.kernel_vector(&[(*row, 1)], &mut sums),
                None => lu.solve(&target, &mut sums)?,
            };
            let digit = vector.spread(digit);
            self.matrix.add(&mut vector.carry, -1, &digit, 0);
            vector.push(digit, prime);
        }
        self.modulus *= prime;
        Some(())
    }

    fn subspace(&mut self) -> Option<Subspace<BigInt>> {
        let kept =
            self.letters.values().chain([&self.matrix]).map(|digits| digits.0.len()).max()?;
        let before = std::mem::replace(&mut self.modulus_read, self.modulus.clone());
        for stream in self.vectors.values_mut().chain(self.images.values_mut()) {
            stream.read(self.lu.upper.field.order(), &before, kept);
        }
        let (modulus, [from, to]) = (&self.modulus, self.sides);
        let slice = |&(vector, number): &(u32, u32)| {
            from.slice(&self.vectors[&(vector as usize)].value, number)
        };
        let sparse =
            |row: Vec<BigInt>| Row::from_iter((0..).zip(row).filter(|entry| !entry.1.is_zero()));
        let sources = self.echelon(self.trace.slices.iter().map(slice).collect(), false)?;
        let sources: Vec<_> =
            sources.into_values().map(|(scale, row)| (scale, sparse(row))).collect();
        let left = reconstruct(
            &Vec::from_iter(sources.iter().map(|(scale, row)| (scale.clone(), row))),
            modulus,
            true,
        )?;
        let images =
            self.echelon(self.images.values().map(|image| image.value.clone()).collect(), true)?;
        let orthogonal = |j: usize| {
            let others = images.iter().filter(|(_, (_, row))| !row[j].is_zero());
            let others = others.map(|(pivot, (scale, row))| (*pivot as u32, -(scale * &row[j])));
            Row::from_iter([(j as u32, BigInt::one())].into_iter().chain(others))
        };
        let right: Vec<_> =
            (0..to.first.len() - 1).filter(|j| !images.contains_key(j)).map(orthogonal).collect();
        let right =
            reconstruct(&Vec::from_iter(right.iter().map(|u| (BigInt::one(), u))), modulus, true)?;
        Some(Subspace::new(left, right))
    }

    /// The reduced echelon form by its pivots, which come first or last. Each row has a scale that
    /// would make its pivot 1. Sums are reduced only when they are needed as factors.
    fn echelon(
        &self,
        mut rows: Vec<Vec<BigInt>>,
        is_last: bool,
    ) -> Option<BTreeMap<usize, (BigInt, Vec<BigInt>)>> {
        let (modulus, prime, mut pivots) = (&self.modulus, self.lu.upper.field.order(), Vec::new());
        let reduce = |row: &mut Vec<BigInt>| row.par_iter_mut().for_each(|x| *x %= modulus);
        for k in 0..rows.len() {
            let mut own = std::mem::take(&mut rows[k]);
            reduce(&mut own);
            let mut units = (0..own.len()).filter(|j| !own[*j].is_multiple_of(&prime.into()));
            let pivot = if is_last { units.next_back() } else { units.next() }?;
            let scale = inverse(&own[pivot], modulus);
            rows.par_iter_mut().filter(|row| !row.is_empty()).for_each(|row| {
                let factor = &row[pivot] % modulus * &scale % modulus;
                row.iter_mut().zip(&own).for_each(|(entry, x)| *entry -= &factor * x);
                row[pivot] = BigInt::ZERO;
            });
            rows[k] = own;
            pivots.push((pivot, scale));
        }
        Some(
            pivots
                .into_iter()
                .zip(rows)
                .map(|((pivot, scale), row)| (pivot, (scale, row)))
                .collect(),
        )
    }
}
