//! Gives the undeclared variables the most general shapes that make sense.

use super::dimensions::Dimension;
use super::strict;
use super::syntax::{Declaration, Script, is_small};
use super::typing::Typing;
use crate::error::Outcome;
use std::collections::{BTreeMap, BTreeSet};

/// Three passes: to find the 1 x 1 divisors, to find the shapes, and with all shapes known.
pub fn strict_text(script: &mut Script) -> Outcome<String> {
    let (small_divisors, vectors) =
        small_divisors(&Typing::run(script, &script.declarations, None)?.0);
    let (mut typing, _) = Typing::run(script, &script.declarations, Some(small_divisors.clone()))?;
    let declarations = declarations(&mut typing);
    let (mut typing, sides) = Typing::run(script, &declarations, Some(small_divisors))?;
    let text = strict::text(&mut typing, &declarations, &sides)?;
    let warnings = typing.warnings;
    if !vectors.is_empty() {
        let names = vectors.into_iter().collect::<Vec<_>>().join(", ");
        script
            .warnings
            .push(format!("read as vectors or scalars, so that a divisor is 1 x 1: {names}"));
    }
    script.warnings.extend(warnings);
    Ok(text)
}

/// A divisor is 1 x 1 if only undeclared small letters have its dimension, as in `u*u'/(u'*u)`.
/// Returns the places of these divisors, and the letters.
fn small_divisors(typing: &Typing) -> (BTreeSet<usize>, BTreeSet<String>) {
    let (mut places, mut vectors, dimensions) =
        (BTreeSet::new(), BTreeSet::new(), &typing.dimensions);
    let mut owners = BTreeMap::<_, Vec<&String>>::new();
    for (name, shape) in &typing.variables {
        for whole in shape.iter().flat_map(|(rows, cols)| [*rows, *cols]) {
            owners.entry(dimensions.parts(whole)).or_default().push(name);
        }
    }
    for (at, size) in &typing.divisors {
        let parts = dimensions.parts(*size);
        let owners = owners.get(&parts).filter(|_| dimensions.is_open(parts[0]));
        if let Some(owners) = owners.filter(|owners| owners.iter().all(|name| is_small(name))) {
            places.insert(*at);
            vectors.extend(owners.iter().map(|name| (*name).clone()));
        }
    }
    (places, vectors)
}

fn declarations(typing: &mut Typing) -> BTreeMap<String, Declaration> {
    let shapes = typing.variables.iter().flat_map(|variable| variable.1);
    let wholes: Vec<_> = shapes.flat_map(|(rows, cols)| [rows, cols]).collect();
    name_open_parts(typing, &wholes);
    let mut declarations = BTreeMap::new();
    for (name, shape) in &typing.variables {
        let text = |whole| typing.dimensions.text(whole);
        let mut declaration = shape.map_or(Declaration::scalar(), |(rows, cols)| {
            Declaration::shaped(&text(rows), &text(cols))
        });
        declaration.is_symmetric = declaration != Declaration::scalar()
            && typing.script.declarations.get(name).is_some_and(|given| given.is_symmetric);
        declarations.insert(name.clone(), declaration);
    }
    declarations
}

/// Gives each open part of these dimensions a name that nothing else has.
pub fn name_open_parts(typing: &mut Typing, wholes: &[Dimension]) {
    let parts = wholes.iter().flat_map(|whole| typing.dimensions.parts(*whole));
    let mut seen = BTreeSet::new();
    let open: Vec<_> =
        parts.filter(|part| typing.dimensions.is_open(*part) && seen.insert(*part)).collect();
    let letters = if open.len() == 1 { "nmkpqr" } else { "mnkpqr" };
    let mut names =
        letters.chars().map(String::from).chain((1..).map(|number| format!("n{number}")));
    let variables: BTreeSet<_> = typing.variables.iter().map(|variable| &variable.0).collect();
    for part in open {
        let name =
            names.find(|name| !typing.dimensions.has_name(name) && !variables.contains(name));
        let named = typing.dimensions.named(&name.expect("the names do not end"));
        typing.dimensions.equate(part, named);
    }
}
