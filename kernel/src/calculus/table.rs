//! Rule 11.3: the table of formulas, and the signs that make them.

use crate::numbers::Number;
use crate::statement::{Branch, Declared, Lists, Node, Parts, Shape, Tree};
use crate::{Host, Result, Work};
use std::{cell::RefCell, collections::HashMap};

/// The place of a formula in the table. Its operands have lower ones.
pub type Id = usize;

pub struct Table<'a> {
    pub parts: &'a Parts,
    pub host: &'a dyn Host,
    tree: RefCell<Tree>,
    known: RefCell<HashMap<(Node, Vec<Id>), Id>>,
}

impl<'a> Table<'a> {
    pub(super) fn new(parts: &'a Parts, host: &'a dyn Host) -> Self {
        Self { parts, host, tree: RefCell::default(), known: RefCell::default() }
    }

    pub fn count(&self) -> usize {
        self.tree.borrow().branches.len()
    }

    pub fn variables(&self) -> &'a [Declared] {
        self.parts.shapes.as_ref().map_or(&[], |shapes| &shapes.variables)
    }

    /// The node and the operands of a formula. Each look is paid for.
    pub fn get(&self, e: Id) -> Result<(Node, Vec<Id>)> {
        let Branch { node, operands, .. } = self.tree.borrow().branches[e].clone();
        self.host.allow(Work::Formula(&node)).map(|()| (node, operands))
    }

    /// `None` for a scalar.
    pub fn lists(&self, e: Id) -> Option<Lists> {
        self.tree.borrow().branches[e].shape.clone()
    }

    /// The node must meet the conditions of rule 2.5, and have as many operands as it takes.
    pub fn make(&self, node: Node, operands: &[Id]) -> Result<Id> {
        self.host.allow(Work::Formula(&node))?;
        let mut e = Branch { node, operands: operands.to_vec(), shape: None };
        e.shape = self.tree.borrow().type_of(&e, self.variables(), self.host)?;
        let places = match (&e.node, &e.shape) {
            (Node::Sum(_) | Node::Equals, Some(lists)) => vec![lists.clone(); operands.len()],
            (Node::Block { cols, .. }, _) => {
                self.tree.borrow().cells(operands, *cols).into_iter().map(|cell| cell.2).collect()
            }
            _ => Vec::new(),
        };
        for (operand, lists) in e.operands.iter_mut().zip(places) {
            if self.lists(*operand).is_none() {
                *operand = self.shaped(*operand, &lists)?;
            }
        }
        let (key, next) = ((e.node.clone(), e.operands.clone()), self.count());
        let id = *self.known.borrow_mut().entry(key).or_insert(next);
        self.tree.borrow_mut().branches.extend((id == next).then_some(e));
        Ok(id)
    }

    pub fn number(&self, number: Number) -> Result<Id> {
        self.make(Node::Number(number), &[])
    }

    pub fn shaped(&self, s: Id, (rows, cols): &Lists) -> Result<Id> {
        self.make(Node::Shape(Box::new(Shape { cols: cols.to_vec(), rows: rows.to_vec() })), &[s])
    }

    pub fn sum(&self, f: &[Id]) -> Result<Id> {
        self.combined(Node::Sum, f, Number::ZERO)
    }

    pub fn product(&self, f: &[Id]) -> Result<Id> {
        self.combined(Node::Product, f, Number::ONE)
    }

    fn combined(&self, node: fn(u32) -> Node, f: &[Id], neutral: Number) -> Result<Id> {
        match f {
            [] => self.number(neutral),
            [only] => Ok(*only),
            _ => self.make(node(f.len().try_into().expect("no list is that long")), f),
        }
    }

    pub fn negative(&self, f: Id) -> Result<Id> {
        self.make(Node::Scale(Number::MINUS_ONE), &[f])
    }

    pub fn difference(&self, f: Id, g: Id) -> Result<Id> {
        self.sum(&[f, self.negative(g)?])
    }

    pub fn transpose(&self, f: Id) -> Result<Id> {
        self.make(Node::Transpose, &[f])
    }

    pub fn inv(&self, f: Id) -> Result<Id> {
        self.make(Node::Inverse, &[f])
    }

    pub fn tr(&self, f: Id) -> Result<Id> {
        self.make(Node::Trace, &[f])
    }

    pub fn det(&self, f: Id) -> Result<Id> {
        self.make(Node::Determinant, &[f])
    }

    pub fn pinv(&self, f: Id) -> Result<Id> {
        self.make(Node::Pseudoinverse, &[f])
    }

    pub fn equals(&self, f: Id, g: Id) -> Result<Id> {
        self.make(Node::Equals, &[f, g])
    }

    /// `[[f, g], [h, k]]`.
    pub fn four(&self, cells: [Id; 4]) -> Result<Id> {
        self.make(Node::Block { cols: 2, rows: 2 }, &cells)
    }

    /// I(L).
    pub fn eye(&self, list: &[u32]) -> Result<Id> {
        self.shaped(self.number(Number::ONE)?, &(list.into(), list.into()))
    }

    /// I(R), for the rows R of a formula. A scalar has none, so that I(R) has no type.
    pub fn eye_for(&self, f: Id) -> Result<Id> {
        self.eye(&self.lists(f).unwrap_or_default().0)
    }

    /// 0(f).
    pub fn zero_for(&self, f: Id) -> Result<Id> {
        let zero = self.number(Number::ZERO)?;
        self.lists(f).map_or(Ok(zero), |lists| self.shaped(zero, &lists))
    }
}
