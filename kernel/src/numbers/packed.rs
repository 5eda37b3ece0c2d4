//! Rule 7.2: long arrays. They stay packed in memory as they are in the file.

use super::number::Number;
use serde::Serialize;

/// RFC 8746: the tags for little-endian words of 1, 2, 4 and 8 bytes.
const TAGS: [u64; 4] = [64, 69, 70, 71];

/// Unsigned integers, at the least width that holds them all.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Words {
    /// A word has 2^scale bytes.
    scale: usize,
    bytes: Vec<u8>,
}

impl Words {
    /// `None` unless the bytes are whole words of the least width.
    pub fn from_tagged(tag: u64, bytes: Vec<u8>) -> Option<Self> {
        let words = Self { scale: TAGS.iter().position(|known| *known == tag)?, bytes };
        let is_narrowest =
            words.scale == 0 || words.iter().any(|word| word >> (4 << words.scale) != 0);
        (is_narrowest && words.bytes.len() == words.count() << words.scale).then_some(words)
    }

    pub fn tagged(&self) -> (u64, &[u8]) {
        (TAGS[self.scale], &self.bytes)
    }

    pub fn count(&self) -> usize {
        self.bytes.len() >> self.scale
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> u64 {
        match self.scale {
            0 => self.bytes[index].into(),
            1 => u16::from_le_bytes(self.bytes.as_chunks().0[index]).into(),
            2 => u32::from_le_bytes(self.bytes.as_chunks().0[index]).into(),
            _ => u64::from_le_bytes(self.bytes.as_chunks().0[index]),
        }
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = u64> {
        (0..self.count()).map(|index| self.get(index))
    }

    #[inline(always)]
    pub fn push(&mut self, word: u64) {
        match (self.scale, word) {
            (0, ..=0xff) => self.bytes.push(word as u8),
            (1, ..=0xffff) => self.bytes.extend((word as u16).to_le_bytes()),
            (2, ..=0xffff_ffff) => self.bytes.extend((word as u32).to_le_bytes()),
            (3, _) => self.bytes.extend(word.to_le_bytes()),
            _ => self.widen_for(word),
        }
    }

    #[cold]
    fn widen_for(&mut self, word: u64) {
        let narrow = std::mem::replace(self, Self { scale: self.scale + 1, bytes: Vec::new() });
        narrow.iter().chain([word]).for_each(|word| self.push(word));
    }
}

impl FromIterator<u64> for Words {
    fn from_iter<I: IntoIterator<Item = u64>>(words: I) -> Self {
        let mut packed = Self::default();
        words.into_iter().for_each(|word| packed.push(word));
        packed
    }
}

/// Numbers. The codes 1, 2, 3, 4, 5, ... stand for 0, -1, 1, -2, 2, ..., and the code 0 for the
/// next of the `others`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
pub struct Numbers {
    codes: Words,
    others: Vec<Number>,
    /// For each 64 codes, how many zeros come before them, and a bit for each that is zero.
    #[serde(skip)]
    zeros: Vec<(usize, u64)>,
}

fn code(number: &Number) -> u64 {
    match *number {
        Number::Small(n, 1) if n.unsigned_abs() < 1 << 31 => {
            2 * n.unsigned_abs() + u64::from(n >= 0)
        }
        _ => 0,
    }
}

/// Notes that the code at this index is zero, after so many others.
fn note(zeros: &mut Vec<(usize, u64)>, index: usize, before: usize) {
    zeros.resize(index / 64 + 1, (before, 0));
    zeros[index / 64].1 |= 1 << (index % 64);
}

impl Numbers {
    /// `None` unless each number is spelt in its one way.
    pub fn from_codes(codes: Words, others: Vec<Number>) -> Option<Self> {
        let (mut zeros, mut count) = (Vec::new(), 0);
        for index in (0..codes.count()).filter(|index| codes.get(*index) == 0) {
            note(&mut zeros, index, count);
            count += 1;
        }
        let agree = count == others.len();
        let are_long = others.iter().all(|other| code(other) == 0);
        (agree && are_long && codes.scale < 3).then_some(Self { codes, others, zeros })
    }

    pub fn count(&self) -> usize {
        self.codes.count()
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> Number {
        match self.codes.get(index) as i64 {
            0 => self.other(index),
            code => Number::Small(if code & 1 == 1 { code >> 1 } else { -(code >> 1) }, 1),
        }
    }

    pub fn codes(&self) -> &Words {
        &self.codes
    }

    pub fn others(&self) -> &[Number] {
        &self.others
    }

    fn other(&self, index: usize) -> Number {
        let (before, bits) = self.zeros[index / 64];
        self.others[before + (bits & ((1 << (index % 64)) - 1)).count_ones() as usize].clone()
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = Number> {
        (0..self.count()).map(|index| self.get(index))
    }

    #[inline(always)]
    pub fn push(&mut self, number: Number) {
        self.codes.push(code(&number));
        if code(&number) == 0 {
            let index = self.count() - 1;
            note(&mut self.zeros, index, self.others.len());
            self.others.push(number);
        }
    }
}

impl FromIterator<Number> for Numbers {
    fn from_iter<I: IntoIterator<Item = Number>>(numbers: I) -> Self {
        let mut packed = Self::default();
        numbers.into_iter().for_each(|number| packed.push(number));
        packed
    }
}
