//! Spec 2: the statement, which is the field and the matrix in canonical form.

use crate::field::{Field, is_prime};
use crate::formula::{Formula, Node, measure};
use crate::limits::Limit;
use crate::meter::Meter;
use crate::names::is_name;
use crate::number::Number;
use crate::shapes::Shapes;
use crate::terms::Terms;
use crate::typing::typed_trees;
use crate::{Error, cbor, price, require};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

/// A matrix over a field, or an identity: what a certificate is about.
///
/// [`Statement::read`] reads the native notation, and `Display` writes it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Statement {
    parts: Parts,
}

/// The parts of a statement, in the order of its encoding.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Parts {
    pub cols: u32,
    pub rows: u32,
    /// The prime, or 0 for Q.
    pub field: u64,
    pub terms: Terms,
    /// Present exactly in format 2.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub shapes: Option<Box<Shapes>>,
    pub formulas: Vec<Formula>,
    pub variables: Vec<String>,
}

impl Statement {
    /// The field of the coefficients.
    pub fn field(&self) -> Field {
        Field(self.parts.field)
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.parts.rows as usize
    }

    /// The number of columns.
    pub fn cols(&self) -> usize {
        self.parts.cols as usize
    }

    /// Every name that a reader of the statement sees.
    #[doc(hidden)]
    pub fn names(&self) -> impl Iterator<Item = &str> + Clone {
        let in_shapes = self.parts().shapes.iter().flat_map(|shapes| {
            let defined = shapes.definitions.iter().map(|definition| &definition.name);
            defined.chain(&shapes.sorts).map(String::as_str).chain(["I"])
        });
        self.variables().iter().map(String::as_str).chain(in_shapes)
    }

    /// The names of the variables, sorted by their bytes.
    pub fn variables(&self) -> &[String] {
        &self.parts.variables
    }

    /// Whether this is an identity `LHS = RHS`, which stands for the 1 x 1 matrix `LHS - RHS`.
    pub fn is_identity(&self) -> bool {
        self.parts.is_identity()
    }

    /// The SHA-256 of the canonical encoding, as 64 hexadecimal digits.
    pub fn digest(&self) -> String {
        Sha256::digest(cbor::encode(&self.parts)).iter().map(|byte| format!("{byte:02x}")).collect()
    }

    #[doc(hidden)]
    pub fn parts(&self) -> &Parts {
        &self.parts
    }
}

impl Parts {
    pub fn is_identity(&self) -> bool {
        self.formulas.iter().any(|formula| formula.nodes.last() == Some(&Node::Equals))
    }

    pub fn is_shaped_identity(&self) -> bool {
        self.shapes.is_some() && self.is_identity()
    }

    /// The only way to a `Statement`, so every statement obeys the rules of spec 2.
    pub fn validate(self, meter: &Meter) -> Result<Statement, Error> {
        let Self { rows, cols, field, variables, .. } = &self;
        require!("2.1", *field == 0 || is_prime(*field), "{field} is no prime below 2^63");
        require!("2.1", *rows > 0 && *cols > 0, "the matrix is {rows} x {cols}");
        meter.allow(Limit::Size, u64::from(*rows.max(cols)).max(variables.len() as u64))?;
        for (name, number) in variables.iter().zip(1..) {
            require!("2.2", is_name(name), "variable {number} has no valid name");
        }
        require!("2.2", variables.is_sorted_by(|a, b| a < b), "names repeat or are out of order");

        let mut used = vec![false; variables.len() + 1];
        self.validate_terms(&mut used, meter)?;
        self.validate_formulas(&mut used, meter)?;
        for (name, used) in variables.iter().zip(&used[1..]) {
            require!("2.2", used, "the variable {name} occurs nowhere");
        }
        if let Some(shapes) = &self.shapes {
            shapes.validate(&self)?;
            self.formulas
                .iter()
                .try_for_each(|formula| typed_trees(&formula.nodes, shapes, meter).map(drop))?;
        }
        Ok(Statement { parts: self })
    }

    #[inline(always)]
    fn validate_number(&self, number: &Number, meter: &Meter) -> Result<(), Error> {
        meter.admit(number)?;
        if !number.is_integer() {
            meter.spend(1, price::gcd(number.words().0, number.words().1))?;
            require!("2.3", number.is_in_lowest_terms(), "{number} is not in lowest terms");
        }
        require!("2.3", Field(self.field).contains(number), "{number} is not a residue");
        Ok(())
    }

    fn validate_terms(&self, used: &mut [bool], meter: &Meter) -> Result<(), Error> {
        let Terms { col, row, variable, coefficient } = &self.terms;
        let counts = [col.count(), variable.count(), coefficient.count()];
        require!("2.4", counts == [row.count(); 3], "the arrays of the terms differ in length");
        let mut previous = None;
        for (index, number) in (0..row.count()).zip(1u64..) {
            let key @ (row, col, variable) = (row.get(index), col.get(index), variable.get(index));
            let inside = row < self.rows.into() && col < self.cols.into();
            require!("2.4", previous.replace(key) < Some(key), "term {number} is out of order");
            require!("2.4", inside, "term {number} lies outside the matrix");
            require!("2.4", variable < used.len() as u64, "term {number} has an unknown variable");
            let coefficient = coefficient.get(index);
            require!("2.4", coefficient != Number::ZERO, "term {number} is zero");
            self.validate_number(&coefficient, meter)?;
            used[variable as usize] = true;
        }
        Ok(())
    }

    fn validate_formulas(&self, used: &mut [bool], meter: &Meter) -> Result<(), Error> {
        let mut lengths = Vec::new();
        for definition in self.shapes.iter().flat_map(|shapes| &shapes.definitions) {
            require!("2.11", !definition.nodes.contains(&Node::Equals), "a definition holds `=`");
            lengths.push(self.validate_nodes(&definition.nodes, &lengths, used, meter)?);
        }
        let ascending = self.formulas.is_sorted_by(|a, b| (a.row, a.col) < (b.row, b.col));
        require!("2.6", ascending, "formulas repeat or are out of order");
        let mut positions = self.terms.row.iter().zip(self.terms.col.iter()).peekable();
        for (Formula { row, col, nodes }, number) in self.formulas.iter().zip(1u64..) {
            let inside = *row < self.rows && *col < self.cols;
            let position = (u64::from(*row), u64::from(*col));
            while positions.next_if(|earlier| *earlier < position).is_some() {}
            require!("2.6", inside, "formula {number} lies outside the matrix");
            let alone = positions.peek() != Some(&position);
            require!("2.6", alone, "formula {number} shares its position with a term");
            require!("2.6", !nodes.iter().all(Node::is_linear), "formula {number} is linear");
            let length = self.validate_nodes(nodes, &lengths, used, meter)?;
            meter.keep(1, length.saturating_mul(price::NODE_BYTES))?;
            meter.spend(1, length.saturating_mul(price::NODE))?;
        }
        Ok(())
    }

    /// Returns the length of the expression when it is written out.
    fn validate_nodes(
        &self,
        nodes: &[Node],
        defined: &[u64],
        used: &mut [bool],
        meter: &Meter,
    ) -> Result<u64, Error> {
        let is_in_format = self.shapes.is_some() || !nodes.iter().any(Node::needs_shapes);
        require!("7.1", is_in_format, "format 1 has no such kind of node");
        let length = measure(nodes, defined, meter)?;
        for (node, place) in nodes.iter().zip(1..) {
            match node {
                Node::Number(x) | Node::Scale(x) => self.validate_number(x, meter)?,
                Node::Variable(variable) => {
                    let known = (1..used.len()).contains(&(*variable as usize));
                    require!("2.5", known, "a formula has an unknown variable");
                    used[*variable as usize] = true;
                }
                Node::Equals => {
                    let whole = place == nodes.len() && (self.rows, self.cols) == (1, 1);
                    require!("2.7", whole, "`=` must be the root of a 1 x 1 matrix");
                }
                _ => {}
            }
        }
        Ok(length)
    }
}
