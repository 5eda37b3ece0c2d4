//! The letters that an explanation brings in. None of them is a name of the user's.

use ncrank_formats::internal::Typesetter;
use std::collections::HashSet;

/// Each field has the letter that the spec and `--json` use, in lower case.
pub struct Letters {
    pub t: String,
    pub m: String,
    pub y: String,
    pub u: String,
    pub r: String,
    pub c: String,
    pub p: String,
    pub q: String,
    /// The size of the witness, and the unknown rank.
    pub d: String,
    pub k: String,
}

impl Letters {
    pub fn avoiding<'a>(names: impl Iterator<Item = &'a str>) -> Self {
        // By their symbols, as `T1` and `T_1` look the same.
        let typesetter = Typesetter::new([]);
        let mut taken: HashSet<_> = names.map(|name| typesetter.formula(name)).collect();
        let choices = ["TLN", "MDE", "YXZ", "UWZ", "REG", "CFH", "PFG", "QGH", "det", "krs"];
        // A letter stays with its usual meaning if it can, so all first choices go first.
        let usual = choices
            .map(|letters| Some(letters[..1].to_owned()).filter(|x| taken.insert(x.clone())));
        let mut usual = usual.into_iter();
        let [t, m, y, u, r, c, p, q, d, k] = choices.map(|letters| {
            usual.next().flatten().unwrap_or_else(|| {
                let numbered = (1..).map(|n| format!("{}_{n}", &letters[..1]));
                let mut others = letters.chars().map(String::from).chain(numbered);
                others
                    .find(|x| taken.insert(typesetter.formula(x)))
                    .expect("there are more numbers than names")
            })
        });
        Self { t, m, y, u, r, c, p, q, d, k }
    }
}
