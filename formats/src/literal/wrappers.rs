//! What may stand around a literal and at most transposes it.

use super::rings::is_typed_array;
use crate::lexer::token::{Kind, Run};

/// Calls that show the matrix, or ask for its rank.
const FORMS: [&str; 10] = [
    "rank",
    "Rank",
    "MatrixRank",
    "MatrixForm",
    "TableForm",
    "InputForm",
    "TraditionalForm",
    "Normal",
    "print",
    "disp",
];
const TRANSPOSES: [&str; 2] = ["transpose", "Transpose"];

/// What is left without one wrapper, and whether that wrapper transposes.
pub fn unwrap(run: Run) -> Option<(Run, bool)> {
    let without = |count: usize| run.before(run.tokens.len() - count);
    match run.tokens {
        [_, .., prime] if prime.is("'") => Some((without(1), true)),
        [_, .., power, plus] if power.is("^") && plus.is("+") => Some((without(2), true)),
        [_, .., power, sign, name] if power.is("^") && sign.is("%") && name.is("T") => {
            Some((without(3), true))
        }
        [word, _, ..] if word.is("return") => Some((run.after(1), false)),
        [_, .., comma] if comma.is(",") => Some((without(1), false)),
        // Functions without a name: `@(v) ...`, `(v) -> ...` and `v -> ...`.
        [sign, open, ..] if sign.is("@") && open.is("(") => {
            Some((run.after(1 + open.length), false))
        }
        [first, ..]
            if (first.kind == Kind::Name || first.is("("))
                && run.after(first.length).starts_with("->") =>
        {
            Some((run.after(first.length).after(1), false))
        }
        [_, .., dot, name] if dot.is(".") && name.is("T") => Some((without(2), true)),
        [_, .., dot, name, open, _] if dot.is(".") && name.is("transpose") && open.is("(") => {
            Some((without(4), true))
        }
        [_, .., sign, name]
            if sign.is("//") && (name.is_any(&FORMS) || name.is_any(&TRANSPOSES)) =>
        {
            Some((without(2), name.is_any(&TRANSPOSES)))
        }
        [name, next, ..] if name.is_any(&FORMS) || name.is_any(&TRANSPOSES) => {
            let rest = run.after(if next.is("@") { 2 } else { 1 });
            let argument = rest.inside(&["["]).filter(|inner| !inner.has(",")).unwrap_or(rest);
            Some((argument, name.is_any(&TRANSPOSES)))
        }
        _ if is_typed_array(run) => Some((run.group(run.outermost().last()?.0), false)),
        // An assignment inside a wrapper, as in `(m = {{a, b}}) // MatrixForm`.
        _ if run.has("=") => {
            let sign = run.find(&["="])?;
            is_mathematica_name(run.before(sign)).then(|| (run.after(sign + 1), false))
        }
        _ => run.inside(&["("]).filter(|inner| !inner.has(",")).map(|inner| (inner, false)),
    }
}

/// A name, or one with an index or a pattern, as opposed to a part such as `m[[1]]`.
pub fn is_mathematica_name(target: Run) -> bool {
    match target.tokens {
        [name] => name.kind == Kind::Name,
        [_, _, ..] => target.after(1).inside(&["["]).is_some_and(|index| !index.starts_with("[")),
        [] => false,
    }
}
