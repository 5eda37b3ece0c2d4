//! Finds the undeclared names that can only have been meant as scalars.

use super::syntax::{Declaration, Expression, Factor, Form, Link, Script, is_small};
use std::collections::BTreeSet;

/// A small letter is a scalar if it multiplies `I`, or stands at a sign that needs a scalar.
pub fn declare(script: &mut Script) {
    let (mut found, mut matrices) = (BTreeSet::new(), BTreeSet::new());
    for part in script.expressions().flat_map(Expression::parts) {
        match &part.form {
            Form::Transpose(inner) => matrices.extend(name_of(inner)),
            Form::Product(factors) => {
                let (small, others): (Vec<_>, Vec<_>) = (0..factors.len())
                    .partition(|index| is_made_of_small_names(&factors[*index].value));
                let scales_identity =
                    matches!(others[..], [only] if is_identity(&factors[only].value));
                for index in small {
                    let (links, value) = (links_around(factors, index), &factors[index].value);
                    if scales_identity
                        || !links.contains(&Link::Times)
                            && links.iter().any(|link| *link != Link::Over)
                    {
                        found.extend(value.names().map(|name| name.0));
                    } else if script.dialect.is_numpy && links.contains(&Link::Times) {
                        matrices.extend(name_of(value));
                    }
                }
            }
            _ => {}
        }
    }
    let is_open = |name: &&String| {
        !script.declarations.contains_key(*name)
            && script.definitions.iter().all(|known| known.0 != **name)
    };
    let scalars: Vec<_> = found.difference(&matrices).copied().filter(is_open).cloned().collect();
    if !scalars.is_empty() {
        let names = scalars.join(", ");
        script
            .warnings
            .push(format!("read as scalars: {names}; the line `{names}: scalar` confirms that"));
        script.declarations.extend(scalars.into_iter().map(|name| (name, Declaration::scalar())));
        script.is_shaped = true;
    }
}

/// The signs on both sides of a factor. A divisor is bound by its own sign alone.
fn links_around(factors: &[Factor], index: usize) -> Vec<Link> {
    let before = Some(factors[index].link).filter(|_| index > 0);
    let after = factors.get(index + 1).map(|next| next.link);
    let after = after.filter(|link| matches!(link, Link::Times | Link::Scaled));
    match before {
        Some(link @ (Link::Over | Link::OverScalar)) => vec![link],
        _ => before.into_iter().chain(after).collect(),
    }
}

fn name_of(value: &Expression) -> Option<&String> {
    if let Form::Name(name) = &value.form { Some(name) } else { None }
}

fn is_identity(value: &Expression) -> bool {
    matches!(value.form, Form::Identity(_))
        || name_of(value).is_some_and(|name| name == "I" || name.starts_with("I_"))
}

fn is_made_of_small_names(value: &Expression) -> bool {
    value.parts().iter().all(|part| match &part.form {
        Form::Name(name) => is_small(name),
        form => {
            !matches!(form, Form::Transpose(_) | Form::Block(_) | Form::Identity(_) | Form::Zero(_))
        }
    })
}
