//! What the signs mean in each dialect, and which dialect a text is in.

use super::items::Item;
use super::operators::{ALL, Meaning, Owners, WOLFRAM, only, rows};
use super::syntax::Link;
use crate::error::{Outcome, fail, quoted};
use crate::lexer::token::Kind;
use crate::options::Dialect;

#[derive(Clone, Copy)]
pub struct Rules {
    pub dialect: Dialect,
    pub title: &'static str,
    /// The matrix product, for messages.
    pub product: &'static str,
    pub star: Link,
    pub slash: Link,
    /// The signs that raise each entry to a power.
    pub entrywise_powers: &'static [&'static str],
    /// Whether `A + 1` adds to each entry or is an error. Otherwise it is `A + I`.
    pub fills: bool,
    /// Whether `I` is the imaginary unit there.
    pub has_imaginary_i: bool,
    pub has_percent_comments: bool,
    /// Whether `[[A, B], [C, D]]` is one row.
    pub concatenates: bool,
    /// Whether the text compares as a program does, and not with `=`.
    pub is_script: bool,
    /// The dialects that have all of the text.
    pub fitting: Owners,
}

#[rustfmt::skip]
const NATIVE: Rules = Rules {
    dialect: Dialect::Native, title: "ncrank's notation", product: "*", star: Link::Times, slash: Link::Over,
    entrywise_powers: &[], fills: false, has_imaginary_i: false, has_percent_comments: true,
    concatenates: false, is_script: false, fitting: 0,
};
#[rustfmt::skip]
const MATLAB: Rules = Rules {
    dialect: Dialect::Matlab, title: "MATLAB", slash: Link::OverRight, fills: true, concatenates: true, ..NATIVE
};
#[rustfmt::skip]
const NUMPY: Rules = Rules {
    dialect: Dialect::Numpy, title: "NumPy", product: "@", star: Link::Scaled, slash: Link::OverScalar,
    entrywise_powers: &["**"], fills: true, has_percent_comments: false, ..NATIVE
};

/// Where a text fits several, the first is meant. So `*` is entrywise only if something says so.
#[rustfmt::skip]
const DIALECTS: [Rules; 9] = [
    NATIVE,
    Rules { dialect: Dialect::Latex, title: "LaTeX", slash: Link::Fraction, ..NATIVE },
    MATLAB,
    Rules { dialect: Dialect::Julia, title: "Julia", has_percent_comments: false, ..MATLAB },
    Rules { dialect: Dialect::Sympy, title: "SymPy", slash: Link::OverRight, has_imaginary_i: true, has_percent_comments: false, ..NATIVE },
    Rules { dialect: Dialect::Mathematica, title: "Mathematica", product: ".", entrywise_powers: &["^"], has_imaginary_i: true, ..NUMPY },
    Rules { dialect: Dialect::Ncalgebra, title: "NCAlgebra", product: "**", entrywise_powers: &[], fills: false, has_imaginary_i: true, ..NUMPY },
    NUMPY,
    Rules { dialect: Dialect::R, title: "R", product: "%*%", entrywise_powers: &["^", "**"], ..NUMPY },
];

impl Rules {
    pub fn may_be(&self, dialect: Dialect) -> bool {
        self.fitting & only(dialect) != 0
    }

    /// There, `.` and `**` are products, and factors side by side commute.
    pub fn is_wolfram(&self) -> bool {
        only(self.dialect) & WOLFRAM != 0
    }
}

/// The dialects that have the item at this place, with those around it taken into account.
fn owners(items: &[Item], index: usize) -> Owners {
    let (item, next) = (&items[index], items.get(index + 1));
    let before = index.checked_sub(1).map(|index| &items[index]);
    let of = |spelling: &str| rows(spelling).map(|row| row.1).reduce(|a, b| a | b);
    let own = match (item.kind, &*item.text) {
        (Kind::Name, _) if item.is_function() && next.is_some_and(|next| next.is("[")) => {
            of(&item.text)
                .map(|owners| owners & WOLFRAM)
                .filter(|owners| *owners != 0)
                .or(Some(WOLFRAM))
        }
        // Only R inverts by solving.
        (_, "solve(")
            if items.iter().any(|item| item.is("==")) && !items.iter().any(|item| item.is(",")) =>
        {
            Some(only(Dialect::R))
        }
        (Kind::Name, _) if item.is_function() => of(&item.text).map(|owners| owners & !WOLFRAM),
        (Kind::Name, name) if name.starts_with('.') => of(name),
        (Kind::Name, word) if before.is_none_or(|b| b.is_any(&["\n", ";", "import", "from"])) => {
            of(word).filter(|_| next.is_none_or(|next| next.kind != Kind::Sign) && word.len() > 3)
        }
        (_, "**") => {
            let exponent = items[index + 1..].iter().find(|item| !item.is_any(&["(", "-"]));
            let is_count = |item: &Item| item.is_any(&["n", "m", "k"]) && !item.follows_space;
            of(if exponent.is_some_and(|e| e.kind == Kind::Number || is_count(e)) {
                "**2"
            } else {
                "**"
            })
        }
        (_, ".")
            if next.is_none_or(|next| next.text.starts_with(['.', '\n']) || next.is("Then")) =>
        {
            None
        }
        (_, "{") if next.is_none_or(|next| !next.is("{")) => None,
        (Kind::Sign | Kind::Open, sign) => of(sign),
        _ => None,
    };
    own.unwrap_or(ALL) & item.modules
}

/// The dialect that has all the items. A text that mixes dialects gets the one that has most, and
/// among those one with an entrywise `*`, so that it is refused and not misread.
pub fn choose(items: &[Item], asked: Option<Dialect>, is_latex: bool) -> Outcome<Rules> {
    let asked = asked.or(is_latex.then_some(Dialect::Latex));
    let marks = (0..items.len()).filter(|_| !is_latex).map(|index| (owners(items, index), index));
    let mut marks: Vec<_> = marks.filter(|mark| mark.0 != ALL).collect();
    marks.sort_by_key(|(owners, index)| (*owners, &items[*index].text));
    marks.dedup_by_key(|(owners, index)| (*owners, &items[*index].text));
    let foreign = |rules: &Rules| {
        let own = only(rules.dialect);
        marks.iter().filter(move |mark| mark.0 & own == 0).map(|mark| mark.1)
    };
    let misfit = |rules: &&Rules| {
        let is_named =
            marks.iter().any(|mark| mark.0 & only(rules.dialect) != 0 && mark.0.count_ones() < 3);
        let count = foreign(rules).count();
        (count, count > 0 && !(is_named && rules.star == Link::Scaled))
    };
    let allowed = DIALECTS.iter().filter(|rules| asked.is_none_or(|asked| asked == rules.dialect));
    let rules = allowed.min_by_key(misfit).expect("each dialect has a row");
    if let Some(item) = foreign(rules).min().filter(|_| asked.is_some()).map(|index| &items[index])
    {
        let spelling = quoted(item.text.trim_end_matches('('));
        return fail(item.at, format!("{spelling} does not belong to {}", rules.title));
    }
    let compares = |item: &Item| {
        item.is_any(&["==", "===", "≈", "<", "<-"])
            || item.is_function()
                && rows(&item.text).any(|row| matches!(row.0, Meaning::Compare | Meaning::Report))
    };
    let fitting = asked.map_or_else(|| marks.iter().fold(ALL, |all, mark| all & mark.0), only);
    Ok(Rules { is_script: !is_latex && items.iter().any(compares), fitting, ..*rules })
}
