//! An identity as it was written.

use super::dialect::Dialect;
use crate::error::{Outcome, fail};
use std::collections::BTreeMap;

/// Everything here recurses on expressions. The strict notation has no such bound.
pub const MOST_DEPTH: usize = 100;

pub struct Expression {
    pub form: Form,
    pub at: usize,
    depth: usize,
}

pub enum Form {
    Number(String),
    Name(String),
    /// With the name of its dimension, where that is given.
    Identity(Option<String>),
    Zero(Option<(String, String)>),
    /// Each term with whether it is subtracted.
    Sum(Vec<(bool, Expression)>),
    Product(Vec<Factor>),
    Inverse(Box<Expression>),
    Transpose(Box<Expression>),
    Power(Box<Expression>, u32),
    Block(Vec<Vec<Expression>>),
}

pub struct Factor {
    pub link: Link,
    /// The place of the sign before the factor.
    pub at: usize,
    pub value: Expression,
}

/// How a factor is joined to those before it.
#[derive(Clone, Copy, PartialEq)]
pub enum Link {
    Times,
    /// A sign that is the matrix product only if one side is a scalar.
    Scaled,
    Over,
    /// A division that makes sense only for a scalar divisor.
    OverScalar,
}

impl Expression {
    pub fn new(form: Form, at: usize) -> Outcome<Self> {
        let mut new = Self { form, at, depth: 0 };
        new.depth = new.operands().iter().map(|operand| operand.depth + 1).max().unwrap_or(0);
        if new.depth > MOST_DEPTH { too_deep(at) } else { Ok(new) }
    }

    pub fn operands(&self) -> Vec<&Self> {
        match &self.form {
            Form::Number(_) | Form::Name(_) | Form::Identity(_) | Form::Zero(_) => Vec::new(),
            Form::Sum(terms) => terms.iter().map(|term| &term.1).collect(),
            Form::Product(factors) => factors.iter().map(|factor| &factor.value).collect(),
            Form::Inverse(inner) | Form::Transpose(inner) | Form::Power(inner, _) => vec![inner],
            Form::Block(rows) => rows.iter().flatten().collect(),
        }
    }

    /// The expression and everything in it, in the order of the text.
    pub fn parts(&self) -> Vec<&Self> {
        let (mut parts, mut open) = (Vec::new(), vec![self]);
        while let Some(part) = open.pop() {
            open.extend(part.operands().into_iter().rev());
            parts.push(part);
        }
        parts
    }

    pub fn names(&self) -> impl Iterator<Item = (&String, usize)> {
        self.parts().into_iter().filter_map(|part| match &part.form {
            Form::Name(name) => Some((name, part.at)),
            _ => None,
        })
    }
}

pub fn too_deep<T>(at: usize) -> Outcome<T> {
    fail(at, format!("nested more than {MOST_DEPTH} deep, which only the strict notation may be"))
}

/// What has been said about a variable. The dimension 1 has the name `1`.
#[derive(Clone, Default, PartialEq)]
pub struct Declaration {
    pub shape: Option<(String, String)>,
    pub is_symmetric: bool,
}

impl Declaration {
    pub fn shaped(rows: &str, cols: &str) -> Self {
        Self { shape: Some((rows.into(), cols.into())), is_symmetric: false }
    }

    pub fn scalar() -> Self {
        Self::shaped("1", "1")
    }
}

pub struct Script {
    pub dialect: Dialect,
    pub field: Option<String>,
    pub declarations: BTreeMap<String, Declaration>,
    /// Those that the identity needs, each before its first use.
    pub definitions: Vec<(String, Expression)>,
    pub sides: [Expression; 2],
    pub equals_at: usize,
    /// Otherwise it is about square matrices of one size.
    pub is_shaped: bool,
    pub warnings: Vec<String>,
}

impl Script {
    pub fn expressions(&self) -> impl Iterator<Item = &Expression> {
        self.definitions.iter().map(|definition| &definition.1).chain(&self.sides)
    }
}

/// By custom, scalars and vectors have small letters.
pub fn is_small(name: &str) -> bool {
    name.starts_with(char::is_lowercase)
}
