//! Singular and Macaulay2 print x*y as `xy` and x^2 as `x2`, which look like names.

use super::rings::Declarations;
use crate::draft::Draft;
use crate::error::{Outcome, fail};
use crate::lexer::greek;
use std::collections::HashSet;

/// Each letter with the digits after it.
fn factors(name: &str) -> impl Iterator<Item = (char, &str)> {
    let letters = name.char_indices().filter(|(_, letter)| !letter.is_ascii_digit());
    letters.map(|(at, letter)| {
        let rest = &name[at + letter.len_utf8()..];
        (letter, &rest[..rest.bytes().take_while(u8::is_ascii_digit).count()])
    })
}

/// A monomial has each variable once, and no exponent 0 or 1. In `x0x1` the digits are no exponents.
fn could_be_monomial(name: &str) -> bool {
    let mut seen = HashSet::new();
    let is_numbered_product = factors(name).count() > 1
        && factors(name).all(|(letter, _)| letter.is_alphabetic())
        && name
            .trim_end_matches(|last: char| last.is_ascii_digit())
            .contains(|next: char| next.is_ascii_digit());
    is_numbered_product
        || name.chars().count() > 1
            && greek::from_latex(name).is_none()
            && factors(name).all(|(letter, power)| {
                letter.is_alphabetic()
                    && seen.insert(letter)
                    && power != "1"
                    && !power.starts_with('0')
            })
}

/// Refuses a name that may be a monomial, unless it was declared or belongs to a numbered family.
pub fn refuse_monomials(declarations: &Declarations, draft: &mut Draft) -> Outcome<()> {
    let stems = &draft.names.stems;
    let family = |name: &str| name.trim_end_matches(|last: char| last.is_ascii_digit()).to_owned();
    let starts_family = |name: &&String| name[family(name).len()..].starts_with(['0', '1']);
    let families: HashSet<_> =
        stems.keys().filter(starts_family).map(|name| family(name)).collect();
    let is_declared = |letter: char| declarations.mentioned.contains(&*letter.to_string());
    let is_first_power =
        |name: &str| matches!(name.as_bytes(), [x, b'1'] if is_declared(*x as char));
    let mut doubtful: Vec<_> = stems
        .iter()
        .filter(|(name, _)| {
            (could_be_monomial(name) || is_first_power(name))
                && !declarations.mentioned.contains(&***name)
        })
        .map(|(name, at)| (*at, name.clone()))
        .collect();
    doubtful.sort_unstable();
    for (at, name) in &doubtful {
        let is_of_variables = factors(name).all(|(letter, _)| is_declared(letter));
        if is_of_variables {
            return fail(*at, format!("`{name}` is a product or a power of the ring's variables"));
        } else if !families.contains(&family(name))
            || family(name) == *name
            || family(name).contains(|next: char| next.is_ascii_digit())
        {
            let advice = "if it is one variable, put the declaration of the ring above the matrix";
            return fail(*at, format!("`{name}` may be a product, which is not linear; {advice}"));
        }
    }
    let is_both = |name: &&String| {
        could_be_monomial(name) && factors(name).all(|(letter, _)| is_declared(letter))
    };
    if let Some(name) = stems.keys().filter(is_both).min().cloned() {
        draft.warn(format!("`{name}` is read as one variable, though a product or a power of the ring's variables is shown alike"));
    }
    if let Some((_, name)) = doubtful.first() {
        draft.warn(format!("`{name}` is read as one variable, not as a power"));
    }
    Ok(())
}
