//! Spec 2.2: which names look alike.

use crate::Statement;
use std::collections::{BTreeMap, BTreeSet};
use unicode_normalization::UnicodeNormalization;

/// Among more names than this, two that are both ASCII are not compared.
const MOST_PLAIN_NAMES: usize = 5000;

/// A warning for the first few pairs of names that a reader could mistake for each other.
pub fn look_alikes(statements: &[&Statement]) -> Vec<String> {
    let names = || statements.iter().flat_map(|statement| statement.names());
    let mut warnings = Vec::new();
    for parts in statements.iter().map(|statement| statement.parts()) {
        let sorts = parts.shapes.as_ref().map_or(&[][..], |shapes| &shapes.sorts);
        let shared = parts.names().find(|name| sorts.binary_search(name).is_ok());
        warnings.extend(shared.map(|name| format!("{name} names both a dimension and a matrix")));
    }
    if names().count() > MOST_PLAIN_NAMES && names().all(str::is_ascii) {
        return warnings;
    }
    // The notation has words of its own, which only a foreign letter can imitate unnoticed.
    let own =
        ["I", "inv", "scalar", "symmetric"].into_iter().filter(|_| !names().all(str::is_ascii));
    let mut by_look = BTreeMap::new();
    let pairs = names().chain(own).map(|name| (*by_look.entry(look(name)).or_insert(name), name));
    let pairs: BTreeSet<_> =
        pairs.filter(|(a, b)| a != b).map(|(a, b)| (a.min(b), a.max(b))).collect();
    let spelt = |name: &str| {
        let code_points: Vec<_> =
            name.chars().map(|sign| format!("U+{:04X}", sign as u32)).collect();
        format!("{name} ({})", code_points.join(" "))
    };
    let warning =
        |(a, b)| format!("{} and {} look alike, but are different names", spelt(a), spelt(b));
    warnings.extend(pairs.into_iter().take(10).map(warning));
    warnings
}

/// Its skeleton by Unicode's table of confusables (UTS 39), with variant forms such as `₁` made plain.
fn look(name: &str) -> String {
    let plain = unicode_security::skeleton(name).nfkc().collect::<String>().replace('χ', "x");
    unicode_security::skeleton(&plain).collect::<String>().replace('ĸ', "k")
}
