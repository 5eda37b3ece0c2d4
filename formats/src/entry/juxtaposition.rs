//! Decides whether two operands side by side are a product.

use crate::error::{Outcome, fail};
use crate::lexer::dialect::{Dialect, Juxtaposition, System};
use crate::lexer::token::{Kind, Token};

/// The operand that has just ended.
#[derive(Clone, Copy, PartialEq)]
pub enum Operand {
    Number,
    Constant,
    Power,
    Variable,
}

/// `rest` starts with the second operand. `is_divisor` tells whether `/` stood before the first.
pub fn require_product(
    last: Operand,
    rest: &[Token],
    is_divisor: bool,
    dialect: &Dialect,
) -> Outcome<()> {
    let (token, rule) = (&rest[0], dialect.juxtaposition);
    let is_mathematica = dialect.system == System::Mathematica;
    let is_product = match rule {
        _ if token.kind == Kind::Number => is_mathematica && last != Operand::Number,
        Juxtaposition::Always => true,
        _ if token.follows_space => false,
        Juxtaposition::Compact => true,
        Juxtaposition::Coefficient => matches!(last, Operand::Number | Operand::Constant),
    };
    let is_numeric_fraction = matches!(rest, [command, _, top, close, ..]
        if command.is("\\frac") && top.kind == Kind::Number && close.is("}"));
    // In LaTeX only a thin space counts as space, and Maple writes x/2 as `1/2\,x`.
    let ends_fraction = token.follows_space && last == Operand::Number;
    let is_sum = || rest[..token.length].iter().any(|sign| sign.is_any(&["+", "-"]));
    let is_index = || token.is("[") || token.is("(") && !is_sum();
    if dialect.system == System::Latex && last == Operand::Variable && is_index() {
        fail(token.at, "an index, an argument or a factor? Write `_` or `\\cdot` here")
    } else if !is_product {
        token.unexpected("an operator or the next entry")
    } else if is_numeric_fraction && last == Operand::Number {
        fail(token.at, "a mixed number or a product? Write `+` or `\\cdot` here")
    } else if is_divisor && rule != Juxtaposition::Compact && !is_mathematica && !ends_fraction {
        fail(token.at, "`1/2x` is ambiguous: write `1/2*x` or `x/2`")
    } else {
        Ok(())
    }
}
