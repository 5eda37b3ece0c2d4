//! Spec 2.8 to 2.11: what a statement of format 2 says about its dimensions.

use crate::formula::Node;
use crate::names::is_name;
use crate::statement::Parts;
use crate::{Error, require};
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;

/// The sort of the dimension 1. The named sorts count from 1.
pub const UNIT: u32 = 0;
/// These have a meaning of their own in the native notation.
const RESERVED: [&str; 6] = ["I", "field", "size", "rows", "cols", "weights"];

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Shapes {
    /// The sort of each column and of each row of a weighted matrix.
    pub cols: Vec<u32>,
    pub rows: Vec<u32>,
    pub sorts: Vec<String>,
    pub weights: Vec<u32>,
    pub variables: Vec<Declared>,
    pub definitions: Vec<Definition>,
}

/// The shape of a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Declared {
    pub cols: u32,
    pub rows: u32,
    pub symmetric: bool,
}

impl Declared {
    /// Every variable of format 1.
    pub const SQUARE: Self = Self { cols: 1, rows: 1, symmetric: false };

    pub fn is_scalar(self) -> bool {
        (self.rows, self.cols) == (UNIT, UNIT)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Definition {
    pub name: String,
    pub nodes: Vec<Node>,
}

impl Shapes {
    pub fn name(&self, sort: u32) -> &str {
        if sort == UNIT { "1" } else { &self.sorts[sort as usize - 1] }
    }

    /// The rules that need no types. `parts` obeys rules 2.1 to 2.7.
    pub(crate) fn validate(&self, parts: &Parts) -> Result<(), Error> {
        let Self { cols, rows, sorts, weights, variables, definitions } = self;
        let are_names = sorts.iter().all(|name| is_name(name)) && sorts.is_sorted_by(|a, b| a < b);
        require!("2.8", are_names, "the sorts have no valid names, or these are out of order");
        let nodes = || {
            definitions
                .iter()
                .flat_map(|d| &d.nodes)
                .chain(parts.formulas.iter().flat_map(|f| &f.nodes))
        };
        let (mut used, mut named) = (BTreeSet::from([UNIT]), BTreeSet::new());
        used.extend(
            variables.iter().flat_map(|x| [x.rows, x.cols]).chain(rows.iter().chain(cols).copied()),
        );
        for node in nodes() {
            match node {
                Node::Shape(shape) => used.extend(shape.rows.iter().chain(&shape.cols)),
                Node::Defined(i) => _ = named.insert(*i),
                _ => {}
            }
        }
        require!(
            "2.8",
            used.into_iter().eq(0..=sorts.len() as u32),
            "a sort is unknown, or is not used"
        );

        require!("2.9", variables.len() == parts.variables.len(), "each variable needs one shape");
        let is_square = |x: &Declared| x.rows == x.cols && x.rows != UNIT;
        require!(
            "2.9",
            variables.iter().all(|x| !x.symmetric || is_square(x)),
            "only a square matrix can be symmetric"
        );
        let mut taken = BTreeSet::from(RESERVED);
        for name in
            parts.variables.iter().chain(definitions.iter().map(|definition| &definition.name))
        {
            require!(
                "2.9",
                is_name(name) && taken.insert(name),
                "a name is invalid, reserved or given twice"
            );
        }

        if parts.is_identity() {
            require!("2.11", parts.field == 0, "an identity with shapes is over Q");
            require!(
                "2.11",
                rows.is_empty() && cols.is_empty() && weights.is_empty(),
                "an identity has no weights"
            );
            require!("2.11", named.len() == definitions.len(), "a definition is not used");
            return Ok(());
        }
        require!("2.10", nodes().next().is_none(), "a weighted matrix must be linear");
        let is_complete = (rows.len(), cols.len()) == (parts.rows as usize, parts.cols as usize);
        require!(
            "2.10",
            is_complete && !rows.contains(&UNIT) && !cols.contains(&UNIT),
            "each row and column needs a named sort"
        );
        require!(
            "2.10",
            weights.len() == sorts.len() && !weights.contains(&0),
            "each sort needs a positive weight"
        );
        require!(
            "2.10",
            !variables.iter().any(|x| x.symmetric),
            "a weighted matrix has no symmetric variable"
        );
        for term in parts.terms.iter() {
            let (row, col) = (rows[term.row as usize], cols[term.col as usize]);
            let shape = term.variable.checked_sub(1).map(|x| variables[x as usize]);
            let fits = shape.map_or(row == col, |x| (x.rows, x.cols) == (row, col));
            require!(
                "2.10",
                fits,
                "a term at ({}, {}) does not have the shape {} x {}",
                term.row + 1,
                term.col + 1,
                self.name(row),
                self.name(col)
            );
        }
        Ok(())
    }
}
