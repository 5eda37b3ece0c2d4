//! Gives each spelling of a variable a native name of its own.

use super::error::{Outcome, fail, quoted};
use ncrank_certs::internal::is_name;
use std::collections::{HashMap, HashSet};

/// What programs write where a number is missing or is none, in lower case.
const NOT_NUMBERS: [&str; 12] = [
    "sym",
    "symm",
    "nan",
    "inf",
    "infinity",
    "null",
    "none",
    "true",
    "false",
    "missing",
    "nothing",
    "undefined",
];

pub fn is_missing_value(name: &str) -> bool {
    name == "NA" || NOT_NUMBERS.iter().any(|word| word.eq_ignore_ascii_case(name))
}

/// Warnings for variables that more likely stood for something else. The names are sorted.
pub fn doubts_about_variables(names: &[String]) -> impl Iterator<Item = String> {
    let has = |name: &str| names.binary_search_by(|other| other.as_str().cmp(name)).is_ok();
    // A letter is not in doubt where the alphabet leads up to it.
    let is_alone = |(name, previous): &(&str, &str)| has(name) && !has(previous);
    let is_product = |name: &&String| {
        name.len() <= 8
            && name.chars().count() > 1
            && name.chars().all(char::is_alphabetic)
            && name.chars().all(|c| has(c.encode_utf8(&mut [0; 4])))
    };
    let imaginary = [("i", "h"), ("j", "i"), ("im", "re")].into_iter().find(is_alone);
    let doubts = [
        is_alone(&("I", "H"))
            .then_some(("I", "not as the imaginary unit or the identity, which is 1")),
        imaginary.map(|(name, _)| (name, "not as the imaginary unit")),
        names
            .iter()
            .find(|n| is_missing_value(n))
            .map(|n| (&**n, "though it looks like a bad value")),
        names.iter().find(is_product).map(|n| (&**n, "not as a product, which needs `*`")),
    ];
    doubts
        .into_iter()
        .flatten()
        .map(|(name, doubt)| format!("`{name}` is read as a variable, {doubt}"))
}

#[derive(Default)]
pub struct Names {
    by_spelling: HashMap<String, String>,
    taken: HashSet<String>,
    /// The first place of each name without its indices.
    pub stems: HashMap<String, usize>,
}

impl Names {
    pub fn get(&self, spelling: &str) -> Option<&str> {
        self.by_spelling.get(spelling).map(String::as_str)
    }

    /// Gives a new spelling the name that it wants, with `_` appended while another has that name.
    pub fn assign(&mut self, spelling: &str, wanted: &str, at: usize) -> Outcome<String> {
        let mut name = wanted.to_owned();
        while self.taken.contains(&name) {
            name.push('_');
        }
        if !is_name(&name) {
            let rule = "a Latin or Greek letter, then letters, digits or `_`, in at most 255 bytes";
            return fail(
                at,
                format!("{} cannot be a variable: a name is {rule}", quoted(spelling)),
            );
        }
        self.taken.insert(name.clone());
        self.by_spelling.insert(spelling.to_owned(), name.clone());
        Ok(name)
    }
}
