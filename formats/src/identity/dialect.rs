//! The few signs whose meaning depends on the system that an identity comes from.

use super::latex;
use crate::lexer::greek;

#[derive(Clone, Copy, Default)]
pub struct Dialect {
    /// A backslash starts a command, and every letter is a variable.
    pub is_latex: bool,
    /// No sign of multiplication is used, so `AB` is a product.
    pub splits_capitals: bool,
    /// `*` multiplies entry by entry.
    pub is_numpy: bool,
    /// `/` divides from the right.
    pub is_matlab: bool,
    /// `**` and `.` are the product, and `*` commutes.
    pub is_mathematica: bool,
    /// Quotes enclose the names of symbols.
    pub has_strings: bool,
}

impl Dialect {
    pub fn of(text: &str) -> Self {
        let code = |line| str::split(line, ['#', '%']).next().unwrap_or_default();
        let text = &text.lines().map(code).collect::<Vec<_>>().join("\n");
        let has = |marks: &[&str]| marks.iter().any(|mark| text.contains(mark));
        let after = |mark: &'static str| text.split(mark).skip(1);
        let has_star = has(&["*", "@"]);
        let commands = || after("\\").map(latex::command_name);
        // `Sigma\mu` is a division, but `\Sigma \mu` is a product.
        let is_latex = has(&["^{", "_{", "$"])
            || commands().any(latex::is_command)
            || !has_star && commands().any(|name| greek::from_latex(name).is_some())
            || !has_star && after("^T").any(|rest| rest.starts_with(char::is_alphabetic));
        let is_exponent = |rest: &str| {
            rest.trim_start_matches([' ', '(', '-']).starts_with(|next: char| next.is_ascii_digit())
        };
        let has_only_products = has(&["**"])
            && !after("**").any(is_exponent)
            && !text.replace("**", "").contains(['*', '@', '.']);
        let heads = ["inv[", "tp[", "aj[", "Inverse[", "Transpose[", "IdentityMatrix["];
        let is_numpy = has(&["@", "np.", "numpy."]);
        Self {
            is_latex,
            splits_capitals: !has_star
                && !has(&[":", "\\", "[", "."])
                && has(&["^", "'", "ᵀ", "⁻"]),
            is_numpy,
            is_matlab: !is_latex && !is_numpy && has(&["\\", "eye(", ".'"]) && !has(&["**", ".T"]),
            is_mathematica: !is_latex && (has(&heads) || has_only_products),
            has_strings: has(&["Symbol(", "symbols("]),
        }
    }
}
