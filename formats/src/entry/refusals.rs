//! Says why an entry cannot be read, and what to do about it.

use super::dialect::{Dialect, System};
use super::token::Token;
use crate::error::{Outcome, fail, quoted};

pub const ELLIPSIS: &str = "dots stand for entries that are left out: write or print them all";

pub fn nonlinear<T>(token: &Token, dialect: &Dialect) -> Outcome<T> {
    let cause = format!("this entry is not linear, and {} lets variables commute", dialect.name);
    let advice = "the order of factors may be lost. Write the matrix in the native notation";
    fail(token.at, format!("{cause}, so {advice}"))
}

/// A sign that has no meaning here.
pub fn sign<T>(token: &Token, dialect: &Dialect, wanted: &str) -> Outcome<T> {
    let message = match token.text {
        "..." => ELLIPSIS,
        "xor" => "`^` is exclusive or in Python: write `**`, or pass --format sage or maple",
        "//" if dialect.system == System::Julia => "put parentheses around this fraction",
        "//" => "`//` rounds down, except in Julia: write `/`, or pass --format julia",
        "1e-3" => "ambiguous: an exponent or a variable? Write `\\cdot e` or `\\cdot 10^{...}`",
        ":" => "a range cannot be read: list its entries",
        "'" => "a transposed or conjugated entry cannot be read: give it a name of its own",
        "[" | "{" => "an entry cannot be a list or a block: write out one matrix",
        "," => "this comma is neither a decimal mark nor a separator of entries",
        command if command.len() > 1 && command.starts_with('\\') => {
            let advice = "macros are not expanded";
            return fail(token.at, format!("{} is not known here; {advice}", quoted(command)));
        }
        _ => return token.unexpected(wanted),
    };
    fail(token.at, message)
}
