//! A threaded reader for the plainest native files: rows or a sparse list of sums like `3*x - y + 1`.
//!
//! Large files are written by programs and look like this. At anything else, errors included, it
//! gives up, and the trusted reader decides.

use ncrank_certs::internal::{Limit, Meter, Number, Numbers, Parts, Term, Terms, Words};
use ncrank_certs::{Field, Limits, Statement};
use rayon::prelude::*;

/// One task reads about so many bytes. A file with fewer is left to the trusted reader.
const TASK_BYTES: usize = 1 << 18;
/// A prime, so that names which differ in one letter have different hashes.
const RECENT_NAMES: usize = 4093;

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
    let mut head = lines(text).peekable();
    let field = match head.next_if(|line| line.starts_with("field: ")) {
        Some(line) => {
            let stated = line["field: ".len()..].parse::<Field>().ok();
            Some(stated.filter(|stated| field.is_none_or(|asked| asked == *stated))?)
        }
        None => field,
    };
    let size = match head.next_if(|line| line.starts_with("size: ")) {
        Some(line) => Some(Cursor(&line.as_bytes()["size: ".len()..]).size()?),
        None => None,
    };
    let first = head.next()?;
    let (mut rest, mut pieces, mut height) =
        (&text[first.as_ptr().addr() - text.as_ptr().addr()..], Vec::new(), 0);
    while !rest.is_empty() {
        let end = rest.get(task_bytes..).and_then(|later| Some(task_bytes + later.find('\n')? + 1));
        let (piece, later) = rest.split_at(end.unwrap_or(rest.len()));
        pieces.push((piece, u32::try_from(height).ok()?));
        (rest, height) = (later, if size.is_some() { 0 } else { height + lines(piece).count() });
    }
    let (rows, cols) = match size {
        Some(size) => size,
        // A single column has a rule of its own about signs.
        None => {
            (height.try_into().ok()?, first.split(',').count().try_into().ok().filter(|n| *n > 1)?)
        }
    };

    let prime = field.and_then(Field::prime);
    let task = |(piece, first_row)| {
        let (names, recent) = (vec![Name::default()], vec![0; RECENT_NAMES]);
        let mut part = Part { prime, names, recent, ..Part::default() };
        for (line, row) in lines(piece).zip(first_row..) {
            let cursor = Cursor(line.as_bytes());
            if size.is_some() {
                part.listed_entry(cursor, rows, cols)?
            } else {
                part.row(cursor, row, cols)?
            }
        }
        Some(part)
    };
    let parts: Vec<Part> = pieces.into_par_iter().map(task).collect::<Option<_>>()?;
    let positions = || parts.iter().flat_map(|part| &part.positions);
    let in_order = positions().is_sorted_by(|a, b| a < b);
    let (variables, mut terms) = merge(&parts);
    if !in_order {
        let mut positions: Vec<_> = positions().collect();
        positions.par_sort_unstable();
        positions.is_sorted_by(|a, b| a < b).then_some(())?;
        let mut unpacked: Vec<_> = terms.iter().collect();
        unpacked.par_sort_unstable_by_key(Term::key);
        terms = unpacked.into_iter().collect();
    }
    parts.into_par_iter().for_each(drop);
    let parts = Parts {
        cols,
        rows,
        field: Field::new(prime.unwrap_or(0))?,
        terms,
        shapes: None,
        scalars: None,
        formulas: Vec::new(),
        variables,
    };
    Statement::new(parts, &Meter::new(limits, bytes.len())).ok()
}

/// The lines that are neither empty nor comments. A comment ends at a lone carriage return too, so one
/// that holds it is not plain.
fn lines(text: &str) -> impl Iterator<Item = &str> {
    let is_comment = |line: &str| line.starts_with('#') && !line.contains(['\r', '\0']);
    text.lines().filter(move |line| !line.is_empty() && !is_comment(line))
}

/// What one task has read.
#[derive(Default)]
struct Part<'a> {
    prime: Option<u64>,
    /// An entry's variables are in the order of their names.
    terms: Terms,
    /// The task's own numbers stand for these, the constant first. A name may have several numbers.
    names: Vec<Name<'a>>,
    /// For each hash, the number of the last name that had it.
    recent: Vec<u32>,
    positions: Vec<(u32, u32)>,
    entry: Vec<(Name<'a>, i64)>,
}

/// The first eight bytes as a number, and the rest. The number settles nearly all comparisons.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Name<'a>(u64, Option<&'a [u8]>);

impl Name<'_> {
    fn text(self) -> String {
        let first = &self.0.to_be_bytes()[..8 - self.0.trailing_zeros() as usize / 8];
        String::from_utf8([first, self.1.unwrap_or_default()].concat()).expect("it is ASCII")
    }
}

/// Arrays of one width are joined as bytes.
fn joined<'a>(arrays: impl Iterator<Item = &'a Words> + Clone) -> Words {
    let tag = arrays.clone().map(|words| words.tagged().0).max().unwrap_or(0);
    let mut bytes = Vec::with_capacity(arrays.clone().map(|words| words.tagged().1.len()).sum());
    for words in arrays {
        match (words.tagged(), tag) {
            ((own, plain), _) if own == tag => bytes.extend(plain),
            (_, 69) => bytes.extend(words.iter().flat_map(|word| (word as u16).to_le_bytes())),
            _ => bytes.extend(words.iter().flat_map(|word| (word as u32).to_le_bytes())),
        }
    }
    Words::from_tagged(tag, bytes).expect("the widest array needs its width")
}

fn merge(parts: &[Part]) -> (Vec<String>, Terms) {
    let all = parts.iter().map(|part| &part.terms);
    let rest = || {
        let others = all.clone().flat_map(|terms| terms.coefficient.others()).cloned().collect();
        let codes = joined(all.clone().map(|terms| terms.coefficient.codes()));
        let row = joined(all.clone().map(|terms| &terms.row));
        (row, Numbers::from_codes(codes, others).expect("each part is coded"))
    };
    let labels = || (renumbered(parts), joined(all.clone().map(|terms| &terms.col)));
    let (((variables, variable), col), (row, coefficient)) = rayon::join(labels, rest);
    (variables, Terms { col, row, variable, coefficient })
}

/// The names of all parts in order, and for each term the number of its name among them.
fn renumbered(parts: &[Part]) -> (Vec<String>, Words) {
    let mut uses = Vec::with_capacity(parts.iter().map(|part| part.names.len()).sum());
    for (part, index) in parts.iter().zip(0u32..) {
        uses.extend(part.names.iter().zip(0u32..).skip(1).map(|(name, own)| (*name, index, own)));
    }
    uses.par_sort_unstable_by(|a, b| a.0.cmp(&b.0));
    let names = || uses.chunk_by(|a, b| a.0 == b.0);
    let variable = || {
        let mut numbers: Vec<_> = parts.iter().map(|part| vec![0; part.names.len()]).collect();
        for (same, number) in names().zip(1u32..) {
            same.iter().for_each(|used| numbers[used.1 as usize][used.2 as usize] = number);
        }
        let anew = |(part, numbers): (&Part, &Vec<u32>)| -> Words {
            part.terms.variable.iter().map(|own| u64::from(numbers[own as usize])).collect()
        };
        joined(parts.par_iter().zip(&numbers).map(anew).collect::<Vec<_>>().iter())
    };
    rayon::join(|| names().map(|same| same[0].0.text()).collect(), variable)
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

    #[inline(always)]
    fn sum(&mut self, cursor: &mut Cursor<'a>, row: u32, col: u32) -> Option<()> {
        self.entry.clear();
        while let Some(sign) = cursor.sign().or(self.entry.is_empty().then_some(1)) {
            self.entry.push(match cursor.integer() {
                Some(integer) if cursor.accept(b'*') => (cursor.name()?, sign * integer),
                Some(integer) => (Name::default(), sign * integer),
                None => (cursor.name()?, sign),
            });
        }
        if !self.entry.is_sorted_by_key(|term| term.0) {
            self.entry.sort_unstable_by_key(|term| term.0);
        }
        for like in self.entry.chunk_by(|a, b| a.0 == b.0) {
            let sum = like.iter().try_fold(0, |sum: i64, term| sum.checked_add(term.1))?;
            let sum = self.prime.map_or(sum, |prime| sum.rem_euclid(prime as i64));
            if sum != 0 {
                let name @ Name(first, rest) = like[0].0;
                let mixed = |hash: u64, byte: &u8| hash.rotate_left(8) ^ u64::from(*byte);
                let hash = rest.unwrap_or_default().iter().fold(first, mixed);
                let number = &mut self.recent[(hash % RECENT_NAMES as u64) as usize];
                if first != 0 && self.names[*number as usize] != name {
                    *number = self.names.len() as u32;
                    self.names.push(name);
                }
                let variable = if first == 0 { 0 } else { *number };
                self.terms.push(Term { row, col, variable, coefficient: Number::Small(sum, 1) });
            }
        }
        Some(())
    }
}

/// The rest of a line. Spaces may stand between any two tokens.
struct Cursor<'a>(&'a [u8]);

impl<'a> Cursor<'a> {
    #[inline(always)]
    fn span(&mut self, wanted: impl Fn(&u8) -> bool) -> usize {
        while let [b' ', rest @ ..] = self.0 {
            self.0 = rest;
        }
        self.0.iter().take_while(|byte| wanted(byte)).count()
    }

    #[inline(always)]
    fn take(&mut self, length: usize) -> Option<&'a [u8]> {
        self.0.split_off(..length)
    }

    #[inline(always)]
    fn accept(&mut self, sign: u8) -> bool {
        self.span(|_| false);
        self.0.first() == Some(&sign) && self.take(1).is_some()
    }

    /// It does not branch on which sign it is, as that cannot be predicted.
    #[inline(always)]
    fn sign(&mut self) -> Option<i64> {
        self.span(|_| false);
        let sign = i64::from(b',') - i64::from(*self.0.first()?);
        (sign * sign == 1).then(|| self.take(1).and(Some(sign)))?
    }

    fn end(&mut self) -> Option<()> {
        (self.span(|_| true) == 0).then_some(())
    }

    #[inline(always)]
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

    #[inline(always)]
    fn name(&mut self) -> Option<Name<'a>> {
        let length = self.span(|byte| byte.is_ascii_alphanumeric() || *byte == b'_');
        let is_name = |name: &&[u8]| {
            matches!(name.len(), 1..=255) && name[0].is_ascii_alphabetic() && name != b"inv"
        };
        let name = self.take(length).filter(is_name)?;
        let first = name
            .iter()
            .zip((0..8).rev())
            .fold(0, |all, (byte, place)| all | u64::from(*byte) << (8 * place));
        Some(Name(first, name.get(8..).filter(|rest| !rest.is_empty())))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand_chacha::ChaCha8Rng;
    use rand_chacha::rand_core::{Rng, SeedableRng};

    fn below(random: &mut ChaCha8Rng, bound: usize) -> usize {
        (random.next_u64() % bound as u64) as usize
    }

    /// A plain file, in which half of the time one byte is then changed.
    fn sample(random: &mut ChaCha8Rng) -> Vec<u8> {
        let mut pick = |options: &[&'static str]| options[below(random, options.len())];
        let (listed, mut text) = (pick(&["rows", "list"]) == "list", String::from("# a comment\n"));
        text += pick(&["", "", "", "field: GF(7)\n"]);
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
                    // It has the hash of x.
                    "pan",
                ]);
            }
            text += if listed || [0, 2, 4].contains(&index) {
                pick(&["\n", "\r\n", "\n\n"])
            } else {
                ", "
            };
        }
        let mut bytes = text.into_bytes();
        if below(random, 2) == 0 {
            let (at, others) = (below(random, bytes.len()), b"0123e,.*+-#( \n\r\t\0=");
            bytes[at] = others[below(random, others.len())];
        }
        bytes
    }

    #[test]
    fn agrees_with_the_trusted_reader_or_gives_up() {
        let (mut random, limits, mut read) = (ChaCha8Rng::seed_from_u64(1), Limits::default(), 0);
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
