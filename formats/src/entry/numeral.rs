//! The numbers inside an entry.

use crate::decimal;
use crate::draft::Draft;
use crate::error::{Blame, Outcome, fail};
use crate::lexer::dialect::{Dialect, Juxtaposition, System};
use crate::lexer::token::Token;
use crate::text::{Piece, is_digits};
use ncrank_certs::internal::Number;
use std::borrow::Cow;

/// The exact value of a number token.
pub fn value(token: &Token, dialect: &Dialect, draft: &mut Draft) -> Outcome<Number> {
    // Only where no system fixes the syntax can `2e3` have been meant as a product.
    if matches!(dialect.system, System::Plain | System::Unstated) {
        draft.note_exponent(Piece { text: token.text, at: token.at });
    }
    if dialect.juxtaposition == Juxtaposition::Compact
        && token.text.contains('e')
        && !token.text.contains('.')
    {
        return fail(token.at, "ambiguous: an exponent, or the variable e? Write `*e` or `*10^`");
    }
    draft.note_decimal(token.text);
    let digits = match token.text.split_once('`').zip(token.text.split_once('*')) {
        Some(((mantissa, _), (_, power))) => Cow::Owned(format!("{mantissa}*{power}")),
        None => Cow::Borrowed(token.text),
    };
    decimal::number(&digits, &draft.builder.meter).blame(token.at)
}

/// A number token as one operand of the native notation.
pub fn native<'a>(
    token: &Token<'a>,
    dialect: &Dialect,
    draft: &mut Draft,
) -> Outcome<Cow<'a, str>> {
    if is_digits(token.text) && !token.text.starts_with('0') {
        return Ok(token.text.into());
    }
    Ok(format!("({})", value(token, dialect, draft)?).into())
}

/// The whole exponent that follows `^`, and the number of its tokens.
pub fn exponent(rest: &[Token]) -> Option<(String, usize)> {
    let first = rest.first()?;
    let (exponent, length) = match first.text {
        _ if first.is_any(&["(", "{"]) => (&rest[1..first.length - 1], first.length),
        "+" | "-" => (rest.get(..2)?, 2),
        _ => (&rest[..1], 1),
    };
    let (sign, digits) = match exponent {
        [minus, digits] if minus.is("-") => ("-", digits),
        [plus, digits] if plus.is("+") => ("", digits),
        [digits] => ("", digits),
        _ => return None,
    };
    is_digits(digits.text).then(|| ([sign, digits.text].concat(), length))
}
