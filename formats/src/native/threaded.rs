//! A threaded reader for the plainest native files: rows or a sparse list of sums like `3*x - y + 1`.
//!
//! Large files are written by programs and look like this. At anything else, errors included, it
//! gives up, and the trusted reader decides.

use ncrank_certs::internal::{Limit, Meter, Number, Parts, Term, Terms, Words};
use ncrank_certs::{Field, Limits, Statement};
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use std::hash::{Hash, Hasher};

/// One task reads about so many bytes. A file with fewer is left to the trusted reader.
const TASK_BYTES: usize = 1 << 18;

/// The statement that `Statement::read` gives, or `None`.
pub fn read(bytes: &[u8], field: Option<Field>, limits: &Limits) -> Option<Statement> {
    (bytes.len() > TASK_BYTES).then(|| read_in_tasks(bytes, field, limits, TASK_BYTES))?
}

fn read_in_tasks(
    bytes: &[u8],
    field: Option<Field>,
    limits: &Limits,
    task_bytes: usize,
) -> Option<Statement> {
    limits.allow(Limit::Bytes, bytes.len() as u64).ok()?;
    let text = std::str::from_utf8(bytes).ok().filter(|text| text.is_ascii())?;
    // A comment ends at a lone carriage return too, so one that holds it is not plain.
    let is_skipped =
        |line: &str| line.is_empty() || line.starts_with('#') && !line.contains(['\r', '\0']);
    let mut lines: Vec<&str> = text.lines().filter(|line| !is_skipped(line)).collect();
    let size = match lines.first()?.strip_prefix("size: ") {
        Some(size) => Some(Cursor(size.as_bytes()).size()?),
        None => None,
    };
    lines.drain(..usize::from(size.is_some()));
    let (rows, cols) = match size {
        Some(size) => size,
        // A single column has a rule of its own about signs.
        None => (
            lines.len().try_into().ok()?,
            lines[0].split(',').count().try_into().ok().filter(|n| *n > 1)?,
        ),
    };

    let (prime, per_task) =
        (field.and_then(Field::prime), (lines.len() * task_bytes / bytes.len()).max(1));
    let task = |first: usize| {
        let mut part = Part { prime, ..Part::default() };
        for (line, row) in lines[first..].iter().take(per_task).zip(first as u32..) {
            let cursor = Cursor(line.as_bytes());
            if size.is_some() {
                part.listed_entry(cursor, rows, cols)?
            } else {
                part.row(cursor, row, cols)?
            }
        }
        Some(part)
    };
    let parts: Vec<Part> =
        (0..lines.len()).into_par_iter().step_by(per_task).map(task).collect::<Option<_>>()?;
    let mut positions: Vec<_> = parts.iter().flat_map(|part| &part.positions).collect();
    let in_order = positions.is_sorted_by(|a, b| a < b);
    positions.par_sort_unstable();
    positions.is_sorted_by(|a, b| a < b).then_some(())?;

    let (variables, mut terms) = merge(parts);
    if !in_order {
        let mut unpacked: Vec<_> = terms.iter().collect();
        unpacked.par_sort_unstable_by_key(Term::key);
        terms = unpacked.into_iter().collect();
    }
    let parts = Parts {
        cols,
        rows,
        field: Field::new(prime.unwrap_or(0))?,
        terms,
        shapes: None,
        formulas: Vec::new(),
        variables,
    };
    Statement::new(parts, &Meter::new(limits, bytes.len())).ok()
}

/// What one task has read.
#[derive(Default)]
struct Part<'a> {
    prime: Option<u64>,
    /// An entry's variables are in the order of their names.
    terms: Terms,
    /// The task's own number for each name, from 1.
    numbers: FxHashMap<Name<'a>, u32>,
    positions: Vec<(u32, u32)>,
    entry: Vec<(&'a [u8], i64)>,
}

/// Names are so short that a loop hashes and compares them faster than the library's calls.
#[derive(Eq)]
struct Name<'a>(&'a [u8]);

impl PartialEq for Name<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.0.iter().eq(other.0)
    }
}

impl Hash for Name<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.iter().for_each(|byte| state.write_u8(*byte));
    }
}

/// Numbers the variables of all parts by their names.
fn merge(parts: Vec<Part>) -> (Vec<String>, Terms) {
    // The first eight bytes settle most comparisons without a look at the text.
    let prefix =
        |name: &[u8]| (0..8).fold(0, |high, at| high << 8 | u64::from(*name.get(at).unwrap_or(&0)));
    let mut uses = Vec::new();
    for (part, index) in parts.iter().zip(0u32..) {
        uses.extend(
            part.numbers.iter().map(|(name, number)| (prefix(name.0), name.0, index, *number)),
        );
    }
    uses.par_sort_unstable_by(|a, b| (a.0, a.1).cmp(&(b.0, b.1)));
    let mut numbers: Vec<_> = parts.iter().map(|part| vec![0; part.numbers.len() + 1]).collect();
    let mut variables = Vec::new();
    for same in uses.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
        variables.push(String::from_utf8_lossy(same[0].1).into_owned());
        same.iter()
            .for_each(|used| numbers[used.2 as usize][used.3 as usize] = variables.len() as u32);
    }
    let joined = |column: fn(&Terms) -> &Words| {
        parts.iter().flat_map(|part| column(&part.terms).iter()).collect()
    };
    let renumbered = parts.iter().zip(&numbers).flat_map(|(part, numbers)| {
        part.terms.variable.iter().map(|variable| u64::from(numbers[variable as usize]))
    });
    let ((row, col), (variable, coefficient)) = rayon::join(
        || (joined(|terms| &terms.row), joined(|terms| &terms.col)),
        || {
            (
                renumbered.collect(),
                parts.iter().flat_map(|part| part.terms.coefficient.iter()).collect(),
            )
        },
    );
    (variables, Terms { col, row, variable, coefficient })
}

impl<'a> Part<'a> {
    fn row(&mut self, mut cursor: Cursor<'a>, row: u32, cols: u32) -> Option<()> {
        for col in 0..cols {
            (col == 0 || cursor.accept(b',')).then_some(())?;
            self.sum(&mut cursor, row, col)?;
        }
        cursor.end()
    }

    fn listed_entry(&mut self, mut cursor: Cursor<'a>, rows: u32, cols: u32) -> Option<()> {
        let row = cursor.accept(b'(').then(|| cursor.index(rows))?? - 1;
        let col = cursor.accept(b',').then(|| cursor.index(cols))?? - 1;
        (cursor.accept(b')') && cursor.accept(b'=')).then_some(())?;
        self.positions.push((row, col));
        self.sum(&mut cursor, row, col)?;
        cursor.end()
    }

    fn sum(&mut self, cursor: &mut Cursor<'a>, row: u32, col: u32) -> Option<()> {
        self.entry.clear();
        loop {
            let sign = if cursor.accept(b'-') { -1 } else { 1 };
            if sign == 1 && !cursor.accept(b'+') && !self.entry.is_empty() {
                break;
            }
            self.entry.push(match cursor.integer() {
                Some(integer) if cursor.accept(b'*') => (cursor.name()?, sign * integer),
                Some(integer) => (&[], sign * integer),
                None => (cursor.name()?, sign),
            });
        }
        self.entry.sort_unstable_by(|a, b| a.0.iter().cmp(b.0));
        for like in self.entry.chunk_by(|a, b| a.0.iter().eq(b.0)) {
            let sum = like.iter().try_fold(0, |sum: i64, term| sum.checked_add(term.1))?;
            let sum = self.prime.map_or(sum, |prime| sum.rem_euclid(prime as i64));
            if sum != 0 {
                let next = self.numbers.len() as u32 + 1;
                let variable = if like[0].0.is_empty() {
                    0
                } else {
                    self.numbers
                        .get(&Name(like[0].0))
                        .copied()
                        .unwrap_or_else(|| *self.numbers.entry(Name(like[0].0)).or_insert(next))
                };
                self.terms.push(Term { row, col, variable, coefficient: Number::Small(sum, 1) });
            }
        }
        Some(())
    }
}

/// The rest of a line. Spaces may stand between any two tokens.
struct Cursor<'a>(&'a [u8]);

impl<'a> Cursor<'a> {
    fn span(&mut self, wanted: impl Fn(&u8) -> bool) -> usize {
        while let [b' ', rest @ ..] = self.0 {
            self.0 = rest;
        }
        self.0.iter().take_while(|byte| wanted(byte)).count()
    }

    fn take(&mut self, length: usize) -> Option<&'a [u8]> {
        self.0.split_off(..length)
    }

    fn accept(&mut self, sign: u8) -> bool {
        self.span(|_| false);
        self.0.first() == Some(&sign) && self.take(1).is_some()
    }

    fn end(&mut self) -> Option<()> {
        (self.span(|_| true) == 0).then_some(())
    }

    fn integer(&mut self) -> Option<i64> {
        let length = self.span(u8::is_ascii_digit);
        (length == 1 || (2..=18).contains(&length) && self.0[0] != b'0').then_some(())?;
        Some(self.take(length)?.iter().fold(0, |high, digit| 10 * high + i64::from(digit - b'0')))
    }

    fn index(&mut self, most: u32) -> Option<u32> {
        self.integer()?.try_into().ok().filter(|index| (1..=most).contains(index))
    }

    fn size(&mut self) -> Option<(u32, u32)> {
        let size = (self.index(u32::MAX)?, self.accept(b'x').then(|| self.index(u32::MAX))??);
        self.end().map(|()| size)
    }

    fn name(&mut self) -> Option<&'a [u8]> {
        let length = self.span(|byte| byte.is_ascii_alphanumeric() || *byte == b'_');
        let is_name = |name: &&[u8]| {
            matches!(name.len(), 1..=255) && name[0].is_ascii_alphabetic() && name != b"inv"
        };
        self.take(length).filter(is_name)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand_chacha::ChaCha8Rng;
    use rand_chacha::rand_core::{Rng, SeedableRng};

    struct Random(ChaCha8Rng);

    impl Random {
        fn below(&mut self, bound: u64) -> u64 {
            self.0.next_u64() % bound
        }
    }

    /// A plain file, in which half of the time one byte is then changed.
    fn sample(random: &mut Random) -> Vec<u8> {
        let mut pick =
            |options: &[&'static str]| options[random.below(options.len() as u64) as usize];
        let (listed, mut text) = (pick(&["rows", "list"]) == "list", String::from("# a comment\n"));
        text += if listed { "size: 3 x 2\n" } else { "" };
        for index in [3, 0, 1, 2, 5, 4] {
            if listed {
                text += &format!("({}, {}) = ", index / 2 + 1, index % 2 + 1);
            }
            for signs in [["", "-", "+"], [" + ", "-", " -"], ["+", " - ", "+"]] {
                text += pick(&signs);
                text += pick(&[
                    "x",
                    "7*x",
                    "e3",
                    "2 * y",
                    "0",
                    "14",
                    "x_10",
                    "3*abcdefghi",
                    "abcdefghj",
                ]);
            }
            text += if listed || [0, 2, 4].contains(&index) {
                pick(&["\n", "\r\n", "\n\n"])
            } else {
                ", "
            };
        }
        let mut bytes = text.into_bytes();
        if random.below(2) == 0 {
            let (at, others) =
                (random.below(bytes.len() as u64) as usize, b"0123e,.*+-#( \n\r\t\0=");
            bytes[at] = others[random.below(others.len() as u64) as usize];
        }
        bytes
    }

    #[test]
    fn agrees_with_the_trusted_reader_or_gives_up() {
        let (mut random, limits, mut read) =
            (Random(ChaCha8Rng::seed_from_u64(1)), Limits::default(), 0);
        for round in 0..4000 {
            let (bytes, field) = (sample(&mut random), ["Q", "7"][round % 2].parse().ok());
            if let Some(statement) = read_in_tasks(&bytes, field, &limits, 30) {
                let trusted = Statement::read(&bytes, field, &limits);
                assert_eq!(Ok(statement), trusted, "{:?}", String::from_utf8_lossy(&bytes));
                read += 1;
            }
        }
        assert!(read > 2000, "only {read} plain files were read");
    }
}
