//! Spec 8.2: a cursor over the text that reads signs, names and numbers.

use crate::limits::Limit;
use crate::meter::Meter;
use crate::price;
use ncrank_kernel::numbers::{Number, words};
use ncrank_kernel::statement::{continues_name, is_letter};
use num_bigint::BigInt;

pub(super) struct Scanner<'a> {
    pub text: &'a str,
    /// The byte offset of the next character. After an error, it is the place to blame.
    pub at: usize,
    /// Whether a line end is mere space, as it is inside brackets.
    pub joins_lines: bool,
    /// For each number such as `2e3`: where its exponent starts and ends.
    pub exponents: Vec<(usize, usize)>,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, at: 0, joins_lines: false, exponents: Vec::new() }
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    pub fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|character| !wanted(character)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    /// Skips space and comments, and returns the next byte.
    pub fn peek(&mut self) -> Option<u8> {
        loop {
            match self.text.as_bytes().get(self.at) {
                Some(b' ' | b'\t') => self.at += 1,
                Some(b'\n') if self.joins_lines => self.at += 1,
                Some(b'#') => _ = self.take_while(|character| character != '\n'),
                next => return next.copied(),
            }
        }
    }

    pub fn accept(&mut self, sign: u8) -> bool {
        let found = self.peek() == Some(sign);
        self.at += usize::from(found);
        found
    }

    pub fn expect(&mut self, sign: u8) -> Result<(), String> {
        if self.accept(sign) { Ok(()) } else { self.unexpected(&format!("`{}`", sign as char)) }
    }

    pub fn unexpected<T>(&self, wanted: &str) -> Result<T, String> {
        let found = match self.rest().chars().next() {
            None | Some('\n') => "the end of the line".into(),
            Some('\u{fffd}') => "a byte that is not UTF-8; save the file as UTF-8".into(),
            Some(sign @ ' '..='~') => format!("`{sign}`"),
            Some(character) => format!("`{}`", character.escape_debug()),
        };
        Err(format!("expected {wanted}, found {found}"))
    }

    pub fn fail_at<T>(&mut self, place: usize, message: impl Into<String>) -> Result<T, String> {
        self.at = place;
        Err(message.into())
    }

    pub fn name(&mut self) -> Option<&'a str> {
        self.rest().starts_with(is_letter).then(|| self.take_while(continues_name))
    }

    fn digits(&mut self) -> &'a str {
        self.take_while(|character| character.is_ascii_digit())
    }

    /// A size, an index or an exponent.
    pub fn count(&mut self, wanted: &str) -> Result<u32, String> {
        self.peek();
        match (self.at, self.digits()) {
            (_, "") => self.unexpected(wanted),
            (start, digits) => digits.parse().or_else(|_| {
                self.fail_at(start, format!("{wanted} is over the limit of {}", u32::MAX))
            }),
        }
    }

    /// A decimal number, exactly.
    pub fn number(&mut self, meter: &Meter) -> Result<Number, String> {
        let start = self.at;
        let whole = self.digits();
        if whole.len() > 1 && whole.starts_with('0') {
            return self
                .fail_at(start, "a leading zero: is the comma a decimal or thousands mark?");
        }
        if !self.rest().starts_with(['.', 'e', 'E'])
            && let Ok(small) = whole.parse()
        {
            return Ok(Number::Small(small, 1));
        }
        let point = self.rest().starts_with('.');
        self.at += usize::from(point);
        let decimals = self.digits();
        let shift = self.exponent()?.saturating_sub(decimals.len() as i64);
        let digits = [whole, decimals].concat();
        let length = shift.unsigned_abs().max(digits.len() as u64).min(u32::MAX.into());
        meter.allow(Limit::Digits, length).or_else(|over| self.fail_at(start, over))?;
        meter.spend(1, price::decimal(digits.len() as u64).saturating_add(price::power(length)))?;
        let Ok(digits) = digits.parse::<BigInt>() else {
            return self.fail_at(start, "expected digits around the point");
        };
        let power = num_traits::Pow::pow(BigInt::from(10), shift.unsigned_abs());
        meter.spend(usize::from(shift < 0), price::gcd(words(&digits), words(&power)))?;
        Ok(if shift < 0 { Number::fraction(&digits, &power) } else { (digits * power).into() })
    }

    /// The `e-40` of `1e-40`, or 0. An `e` without digits is left to be read as a variable.
    fn exponent(&mut self) -> Result<i64, String> {
        let start = self.at;
        let Some(after) = self.rest().strip_prefix(['e', 'E']) else { return Ok(0) };
        let unsigned = after.strip_prefix(['+', '-']).unwrap_or(after);
        if !unsigned.starts_with(|character: char| character.is_ascii_digit()) {
            return Ok(0);
        }
        self.at = self.text.len() - unsigned.len();
        let size = self.count("the exponent")?;
        if self.rest().starts_with(continues_name) {
            return self
                .fail_at(start, "ambiguous: an exponent or a name? Put `*` before the name");
        }
        self.exponents.push((start, self.at));
        Ok(if after.starts_with('-') { -i64::from(size) } else { size.into() })
    }
}
