//! Gives the undeclared variables the most general shapes that make sense.

use super::guesses::Notes;
use super::script::Script;
use super::syntax::{Declaration, is_small};
use super::typing::Typing;
use crate::error::{Outcome, fail};
use std::collections::{BTreeMap, BTreeSet};

/// Two passes: to find the places that are 1 x 1, and to find the shapes. Returns both.
pub fn infer(
    script: &Script,
    notes: &mut Notes,
) -> Outcome<(BTreeMap<String, Declaration>, BTreeSet<usize>)> {
    let (places, vectors) =
        small_places(&Typing::run(script, &script.declarations, None, &script.steps)?);
    let declarations =
        declarations(&mut Typing::run(script, &script.declarations, Some(&places), &script.steps)?);
    if !vectors.is_empty() {
        let names = vectors.into_iter().collect::<Vec<_>>().join(", ");
        notes.warn(format!(
            "read as vectors or scalars, so that a divisor or a term is 1 x 1: {names}"
        ));
    }
    match declarations.iter().find(|(_, found)| found.is_vector && found.is_scalar()) {
        Some((name, _)) => {
            fail(script.steps[0].1, format!("the shapes do not match if {name} is a vector"))
        }
        None => Ok((declarations, places)),
    }
}

/// A divisor is 1 x 1 if only undeclared small letters have its dimension, as in `u*u'/(u'*u)`.
/// Returns the places of these divisors, and the letters.
fn small_places(typing: &Typing) -> (BTreeSet<usize>, BTreeSet<String>) {
    let (mut places, mut vectors, dimensions) =
        (BTreeSet::new(), BTreeSet::new(), &typing.dimensions);
    let mut owners = BTreeMap::<_, Vec<&String>>::new();
    for (name, shape) in &typing.variables {
        for whole in shape.iter().flat_map(|(rows, cols)| [*rows, *cols]) {
            owners.entry(dimensions.parts(whole)).or_default().push(name);
        }
    }
    for (at, size) in &typing.places {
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
    typing.name_open_parts(&wholes);
    let mut declarations = BTreeMap::new();
    for (name, shape) in &typing.variables {
        let text = |whole| typing.dimensions.text(whole);
        let shape = shape
            .map_or(Declaration::scalar().shape, |(rows, cols)| Some((text(rows), text(cols))));
        let mut declaration = Declaration {
            shape,
            ..typing.script.declarations.get(name).cloned().unwrap_or_default()
        };
        declaration.is_symmetric &= !declaration.is_scalar();
        declarations.insert(name.clone(), declaration);
    }
    declarations
}
