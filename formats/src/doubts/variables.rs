//! Variables that more likely stood for something else.

use crate::names::is_missing_value;
use ncrank_certs::Statement;
use ncrank_certs::internal::{UNIT, look_alikes};

/// A longer name is a word, and is not taken apart.
const LONGEST_PRODUCT: usize = 24;

pub fn imaginary_unit(name: &str) -> String {
    let identity = if name == "I" { " or the identity matrix, which is written 1" } else { "" };
    format!(
        "`{name}` is read as a variable, not as the imaginary unit of complex numbers{identity}"
    )
}

/// A variable of an identity that is named as the identity matrix is: `I`, or `I_n`.
pub fn variable_like_identity(statement: &Statement) -> Option<&str> {
    let mut names = statement.variables().iter().map(String::as_str);
    statement.is_identity().then(|| names.find(|name| *name == "I" || name.starts_with("I_")))?
}

pub fn about_variables(statement: &Statement) -> impl Iterator<Item = String> {
    let names = statement.variables();
    let has = |name: &str| names.binary_search_by(|other| other.as_str().cmp(name)).is_ok();
    // A letter is not in doubt where the alphabet leads up to it.
    let is_alone = |(name, previous): &(&str, &str)| has(name) && !has(previous);
    let imaginary = [("i", "h"), ("j", "i"), ("im", "re")].into_iter().find(is_alone);
    let missing = names.iter().find(|name| is_missing_value(name));
    let looks_like_product = |name: &str| match name.as_bytes() {
        [b'a'..=b'z', b'I'] => true,
        [b'A'..=b'Z', b'A'..=b'Z'] => has(&name[..1]) || has(&name[1..]),
        _ => false,
    };
    let product = names
        .iter()
        .find(|name| is_product(name, has) || statement.is_identity() && looks_like_product(name));
    let unit = match variable_like_identity(statement) {
        Some(name) => Some(format!(
            "`{name}` is read as a variable, not as the identity matrix. If you mean that, start with `I: identity;` or write 1"
        )),
        None => has("I").then(|| imaginary_unit("I")),
    };
    let doubts = [
        unit,
        imaginary.map(|(name, _)| imaginary_unit(name)),
        missing.map(|name| {
            format!("`{name}` is read as a variable, though it looks like a missing or bad value")
        }),
        product.map(|name| {
            format!("`{name}` is read as a variable, not as a product, which needs `*`")
        }),
    ];
    doubts.into_iter().flatten().chain(look_alikes(statement.names()))
}

/// Among capitals, a small letter is more often a number or a vector than a square matrix.
pub fn about_small_letters(
    statement: &Statement,
    is_undeclared: impl Fn(&str) -> bool,
) -> Option<String> {
    let (names, shapes) = (statement.variables(), statement.parts().shapes.as_ref());
    let is_square = |x: usize| {
        shapes.map(|shapes| shapes.variables[x]).is_none_or(|x| x.rows == x.cols && !x.is_scalar())
    };
    let is_doubtful = |x: &usize| {
        names[*x].starts_with(char::is_lowercase) && is_undeclared(&names[*x]) && is_square(*x)
    };
    let small: Vec<_> = (0..names.len()).filter(is_doubtful).take(5).map(|x| &*names[x]).collect();
    let has_capitals = names.iter().any(|name| name.starts_with(char::is_uppercase));
    (statement.is_identity() && has_capitals && !small.is_empty()).then(|| {
        format!("read as square matrices: {}; if that is not meant, declare `{1}: scalar` or `{1}: n x 1`", small.join(", "), small[0])
    })
}

/// A product with a 1 x 1 factor can turn what was meant as a matrix into a vector.
pub fn about_thin_capitals(
    statement: &Statement,
    is_undeclared: impl Fn(&str) -> bool,
) -> Option<String> {
    let shapes = statement.parts().shapes.as_ref()?;
    let (name, x) = statement.variables().iter().zip(&shapes.variables).find(|(name, x)| {
        name.starts_with(char::is_uppercase)
            && is_undeclared(name)
            && (x.rows == UNIT || x.cols == UNIT)
    })?;
    let shape = format!("{} x {}", shapes.name(x.rows), shapes.name(x.cols));
    Some(format!(
        "`{name}` is read as {shape}, and not as a general matrix; the line `{name}: {shape}` confirms that"
    ))
}

/// Whether the name is two or more other names in a row, as `AB` or `x0x1`.
fn is_product(name: &str, has: impl Fn(&str) -> bool) -> bool {
    if name.len() > LONGEST_PRODUCT {
        return false;
    }
    let letters = name.char_indices().skip(1).filter(|(_, next)| next.is_alphabetic());
    let mut ends = Vec::new();
    for (end, _) in letters {
        if has(&name[..end]) || ends.iter().any(|start| has(&name[*start..end])) {
            ends.push(end);
        }
    }
    ends.iter().any(|start| has(&name[*start..]))
}
