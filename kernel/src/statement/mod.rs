//! Spec 2: the statement, which is the field and the matrix in canonical form.

mod encoding;
mod node;
mod print;
mod scalars;
mod shapes;
mod terms;
mod typing;

pub use encoding::encode;
pub use node::{Formula, Node, Shape};
pub use print::{number_text, scaled_text};
pub use scalars::{Product, Root, Scalars};
pub use shapes::{Declared, Definition, HEADERS, Shapes, UNIT};
pub use terms::{Term, Terms, add_like_terms};
pub use typing::{Branch, Lists, Tree};

use crate::numbers::{Field, Number};
use crate::{Host, Result, require};
use serde::Serialize;
use sha2::{Digest, Sha256};
use std::sync::Arc;

/// Parts that obey the rules 2.1 to 2.12, 11.1, 11.2 and 14.1 to 14.3.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Statement(Arc<Parts>);

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Parts {
    pub cols: u32,
    pub rows: u32,
    pub field: Field,
    pub terms: Terms,
    /// Absent where all variables are square and of one size.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shapes: Option<Box<Shapes>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub scalars: Option<Box<Scalars>>,
    pub formulas: Vec<Formula>,
    pub variables: Vec<String>,
}

impl Statement {
    pub fn new(parts: Parts, host: &dyn Host) -> Result<Self> {
        // Rule 2.1. A `Field` is Q or has a prime.
        let Parts { rows, cols, .. } = parts;
        require!("2.1", rows > 0 && cols > 0, "the matrix is {rows} x {cols}");
        parts.terms_are_in_order()?;
        parts.numbers_are_in_the_field()?;
        parts.formulas_have_their_places()?;
        parts.formulas_are_expressions()?;
        parts.equals_is_the_root()?;
        parts.scalars.iter().try_for_each(|scalars| scalars.validate(&parts, host))?;
        parts.names_are_in_order()?;
        if let Some(shapes) = &parts.shapes {
            shapes.validate(&parts)?;
            Tree::new(&parts, &parts.equations(), host)?;
        }
        Ok(Self(Arc::new(parts)))
    }

    pub fn parts(&self) -> &Parts {
        &self.0
    }

    /// The SHA-256 of the encoding, as 64 hexadecimal digits.
    pub fn digest(&self) -> String {
        let mut hash = Sha256::new();
        encode(self.parts(), |piece| hash.update(piece));
        hash.finalize().iter().map(|byte| format!("{byte:02x}")).collect()
    }
}

impl Parts {
    pub fn is_identity(&self) -> bool {
        self.formulas.iter().any(|formula| formula.nodes.last() == Some(&Node::Equals))
    }

    pub fn is_shaped_identity(&self) -> bool {
        self.shapes.is_some() && self.is_identity()
    }

    pub fn definitions(&self) -> &[Definition] {
        self.shapes.as_ref().map_or(&[], |shapes| &shapes.definitions)
    }

    pub fn assumptions(&self) -> &[Vec<Node>] {
        self.shapes.as_ref().map_or(&[], |shapes| &shapes.assumptions)
    }

    pub fn roots(&self) -> &[Root] {
        self.scalars.as_ref().map_or(&[], |scalars| &scalars.roots)
    }

    pub fn parameters(&self) -> &[String] {
        self.scalars.as_ref().map_or(&[], |scalars| &scalars.parameters)
    }

    pub fn products(&self) -> &[Product] {
        self.scalars.as_ref().map_or(&[], |scalars| &scalars.products)
    }

    /// What terms and nodes can name: the variables, and then the products.
    pub fn labels(&self) -> usize {
        self.variables.len() + self.products().len()
    }

    /// Whether it has no linear matrix.
    pub fn needs_steps(&self) -> bool {
        !self.assumptions().is_empty() || self.expressions().flatten().any(Node::needs_steps)
    }

    /// The nodes of the assumptions, and then those of the formulas.
    pub fn equations(&self) -> Vec<Node> {
        self.expressions().skip(self.definitions().len()).flatten().cloned().collect()
    }

    /// The names of the variables, of the definitions, and of a matrix's scalars.
    pub fn names(&self) -> impl Iterator<Item = &String> + Clone {
        let defined = self.definitions().iter().map(|definition| &definition.name);
        self.variables.iter().chain(defined).chain(self.scalars.iter().flat_map(|x| x.names()))
    }

    /// The definitions, the assumptions, and then the formulas.
    pub fn expressions(&self) -> impl Iterator<Item = &Vec<Node>> + Clone {
        let definitions = self.definitions().iter().map(|definition| &definition.nodes);
        definitions
            .chain(self.assumptions())
            .chain(self.formulas.iter().map(|formula| &formula.nodes))
    }

    /// Rule 2.2, and the part of 14.3 that says that each product is named.
    fn names_are_in_order(&self) -> Result<()> {
        let mut used = vec![false; self.labels() + 1];
        self.terms.variable.iter().for_each(|variable| used[variable as usize] = true);
        self.expressions()
            .flatten()
            .filter_map(Node::variable)
            .for_each(|x| used[x as usize] = true);
        let are_used = used[self.variables.len() + 1..].iter().all(|is_used| *is_used);
        require!("14.3", are_used, "a product occurs nowhere");
        self.products().iter().for_each(|product| used[product.variable as usize] = true);
        for (name, number) in self.variables.iter().zip(1..) {
            require!("2.2", is_name(name), "variable {number} has no valid name");
            require!("2.2", used[number], "the variable {name} occurs nowhere");
        }
        let ascend = self.variables.is_sorted_by(|a, b| a < b);
        require!("2.2", ascend, "names repeat or are out of order");
        Ok(())
    }

    /// Rule 2.3.
    fn numbers_are_in_the_field(&self) -> Result<()> {
        let in_nodes = self.expressions().flatten().filter_map(|node| match node {
            Node::Number(number) | Node::Scale(number) => Some(number.clone()),
            _ => None,
        });
        // A number with a code of its own is an integer, and so lies in Q.
        let coded = self.terms.coefficient.iter().take_while(|_| self.field != Field::Q);
        let others = self.terms.coefficient.others().iter().cloned();
        let in_roots = self.roots().iter().flat_map(|root| root.polynomial.iter().cloned());
        coded.chain(others).chain(in_nodes).chain(in_roots).try_for_each(|number| {
            require!("2.3", number.is_canonical(), "{number} is not in lowest terms");
            require!("2.3", self.field.contains(&number), "{number} is not a residue");
            Ok(())
        })
    }

    /// Rule 2.4.
    fn terms_are_in_order(&self) -> Result<()> {
        let Terms { col, row, variable, coefficient } = &self.terms;
        let counts = [col.count(), variable.count(), coefficient.count()];
        require!("2.4", counts == [row.count(); 3], "the arrays of the terms differ in length");
        let mut previous = None;
        for (index, number) in (0..row.count()).zip(1u64..) {
            let key @ (row, col, variable) = (row.get(index), col.get(index), variable.get(index));
            let inside = row < self.rows.into() && col < self.cols.into();
            require!("2.4", previous.replace(key) < Some(key), "term {number} is out of order");
            require!("2.4", inside, "term {number} lies outside the matrix");
            let is_known = variable <= self.labels() as u64;
            require!("2.4", is_known, "term {number} has an unknown variable");
            require!("2.4", coefficient.get(index) != Number::ZERO, "term {number} is zero");
        }
        Ok(())
    }

    /// Rule 2.5. A definition may name those before it, and a formula all of them.
    fn formulas_are_expressions(&self) -> Result<()> {
        for (index, nodes) in self.expressions().enumerate() {
            let is_in_format = self.shapes.is_some() || !nodes.iter().any(Node::needs_shapes);
            require!("7.1", is_in_format, "format 1 has no such kind of node");
            let defined = index.min(self.definitions().len());
            node::are_one_expression(nodes, self.labels(), defined)?;
        }
        Ok(())
    }

    /// Rule 2.6.
    fn formulas_have_their_places(&self) -> Result<()> {
        let ascending = self.formulas.is_sorted_by(|a, b| (a.row, a.col) < (b.row, b.col));
        require!("2.6", ascending, "formulas repeat or are out of order");
        let mut positions = self.terms.row.iter().zip(self.terms.col.iter()).peekable();
        for (Formula { row, col, nodes }, number) in self.formulas.iter().zip(1u64..) {
            let position = (u64::from(*row), u64::from(*col));
            while positions.next_if(|earlier| *earlier < position).is_some() {}
            let inside = *row < self.rows && *col < self.cols;
            require!("2.6", inside, "formula {number} lies outside the matrix");
            let is_alone = positions.peek() != Some(&position);
            require!("2.6", is_alone, "formula {number} shares its position with a term");
            require!("2.6", !nodes.iter().all(Node::is_linear), "formula {number} is linear");
        }
        Ok(())
    }

    /// Rule 2.7.
    fn equals_is_the_root(&self) -> Result<()> {
        for Formula { nodes, .. } in &self.formulas {
            let allowed = usize::from((self.rows, self.cols) == (1, 1));
            let is_root = !nodes[..nodes.len() - allowed].contains(&Node::Equals);
            require!("2.7", is_root, "`=` must be the root of a 1 x 1 matrix");
        }
        Ok(())
    }
}

/// Latin and Greek letters. The ranges are fixed, so that no Unicode update changes a verdict.
pub fn is_letter(character: char) -> bool {
    character.is_ascii_alphabetic()
        || matches!(character, 'µ' | 'À'..='Ö' | 'Ø'..='ö' | 'ø'..='ž' | 'Α'..='Ρ' | 'Σ'..='ϵ' | 'ℓ')
}

pub fn continues_name(character: char) -> bool {
    is_letter(character) || matches!(character, '0'..='9' | '_' | '₀'..='₉')
}

pub fn is_name(name: &str) -> bool {
    let is_spelt = name.starts_with(is_letter) && name.chars().all(continues_name);
    is_spelt && name.len() <= 255 && name != "inv"
}
