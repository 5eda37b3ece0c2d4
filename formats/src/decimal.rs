//! Exact decimal numbers, in machine words where they fit.

use super::error::quoted;
use super::text::is_digits;
use ncrank_certs::internal::{Limit, Meter, Number, price, words};
use num_bigint::BigInt;
use num_integer::Integer;

/// So many digits fit in 63 bits, and the product of two such numbers in 127.
const WORD_DIGITS: usize = 18;

/// The parts of `-12.5e3`.
struct Decimal<'a> {
    negative: bool,
    whole: &'a str,
    decimals: &'a str,
    exponent: i64,
}

fn split_sign(text: &str) -> (bool, &str) {
    (text.starts_with('-'), text.strip_prefix(['+', '-']).unwrap_or(text))
}

fn split_digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}

impl<'a> Decimal<'a> {
    /// Fortran marks an exponent with `D`, and Mathematica with `*^`.
    fn split(text: &'a str) -> Option<Self> {
        let (negative, text) = split_sign(text);
        let (whole, rest) = split_digits(text);
        let (decimals, rest) = rest.strip_prefix('.').map_or(("", rest), split_digits);
        let mut exponent = 0;
        if !rest.is_empty() {
            let signed = rest.strip_prefix(['e', 'E', 'd', 'D']).or(rest.strip_prefix("*^"))?;
            let (downward, digits) = split_sign(signed);
            let size = is_digits(digits).then(|| digits.parse().unwrap_or(u32::MAX))?;
            exponent = if downward { -i64::from(size) } else { size.into() };
        }
        (whole.len() + decimals.len() > 0).then_some(Self { negative, whole, decimals, exponent })
    }

    fn value(&self, meter: &Meter) -> Result<Number, String> {
        let decimals = self.decimals.trim_end_matches('0');
        let shift = self.exponent - decimals.len() as i64;
        let (length, places) = (self.whole.len() + decimals.len(), shift.unsigned_abs());
        let sign = if self.negative { -1 } else { 1 };
        if length <= WORD_DIGITS && places <= WORD_DIGITS as u64 {
            let digits = self.whole.bytes().chain(decimals.bytes());
            let digits = sign * digits.fold(0, |sum, digit| sum * 10 + i64::from(digit - b'0'));
            return Ok(scale_word(digits, shift));
        }
        let size = places.max(length as u64);
        meter.allow(Limit::Digits, size)?;
        if size >= u32::MAX.into() {
            return Err("the exponent is too large".into());
        }
        meter.spend(1, price::decimal(length as u64).saturating_add(price::power(size)))?;
        let digits = BigInt::parse_bytes([self.whole, decimals].concat().as_bytes(), 10);
        let digits = digits.unwrap_or_default() * sign;
        let power = BigInt::from(10).pow(places as u32);
        meter.spend(usize::from(shift < 0), price::gcd(words(&digits), words(&power)))?;
        let number =
            if shift < 0 { Number::fraction(&digits, &power) } else { (digits * power).into() };
        meter.admit(&number)?;
        Ok(number)
    }
}

/// `digits * 10^shift`, where the power fits in a word.
fn scale_word(digits: i64, shift: i64) -> Number {
    let power = 10i64.pow(shift.unsigned_abs() as u32);
    if shift >= 0 {
        let large = || (BigInt::from(digits) * power).into();
        return digits.checked_mul(power).map_or_else(large, |small| Number::Small(small, 1));
    }
    let common = digits.gcd(&power);
    let (numerator, denominator) = (digits / common, power / common);
    match denominator.try_into() {
        Ok(denominator) => Number::Small(numerator, denominator),
        Err(_) => Number::Big(Box::new((numerator.into(), denominator.into()))),
    }
}

/// Whether the text has the form of a decimal, or of a quotient of two.
pub fn is_number(text: &str) -> bool {
    text.splitn(2, '/').all(|part| Decimal::split(part).is_some())
}

/// The value of a decimal, or of a quotient of two.
pub fn number(text: &str, meter: &Meter) -> Result<Number, String> {
    if let Some(decimal) = Decimal::split(text) {
        return decimal.value(meter);
    }
    let parts = text.split_once('/').map(|(a, b)| (Decimal::split(a), Decimal::split(b)));
    let Some((Some(numerator), Some(denominator))) = parts else {
        let hint = if text.contains(',') { "; the decimal mark is a point" } else { "" };
        return Err(format!("expected a number, found {}{hint}", quoted(text)));
    };
    let reciprocal = denominator.value(meter)?.reciprocal().ok_or("the denominator is zero")?;
    Ok(meter.compute(&reciprocal, Number::times, &numerator.value(meter)?)?)
}
