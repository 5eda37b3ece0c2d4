//! Rules 11.4 and 11.5: derivatives are written out by two tables.

use super::table::{Id, Table};
use crate::numbers::Number;
use crate::statement::{Lists, Node};
use crate::{Result, Work, require};
use std::collections::{BTreeMap, BTreeSet};

/// The formulas that depend on X, each with its node and operands as the two tables see them.
type Dependent = BTreeMap<Id, (Node, Vec<Id>)>;

impl Table<'_> {
    /// A power is seen as a product, and logdet(f) as a `logarithm` whose operand is the matrix f.
    fn seen(&self, e: Id) -> Result<(Node, Vec<Id>)> {
        Ok(match self.get(e)? {
            (Node::Power(n @ 2..), f) => {
                self.host.allow(Work::Formula(&Node::Product(n)))?;
                (Node::Product(n), f.repeat(n as usize))
            }
            (Node::Logarithm, s) => match self.get(s[0])? {
                (Node::Determinant, f) => (Node::Logarithm, f),
                _ => (Node::Logarithm, s),
            },
            other => other,
        })
    }

    fn dependent(&self, root: Id, x: u32) -> Result<Dependent> {
        let (mut open, mut below) = (BTreeSet::from([root]), Vec::new());
        while let Some(e) = open.pop_last() {
            below.push((e, self.seen(e)?));
            open.extend(&below[below.len() - 1].1.1);
        }
        let mut dependent = Dependent::new();
        for (e, (node, f)) in below.into_iter().rev() {
            if node == Node::Variable(x) || f.iter().any(|ft| dependent.contains_key(ft)) {
                require!("11.3", node != Node::Pseudoinverse, "a pseudoinverse has no derivative");
                dependent.insert(e, (node, f));
            }
        }
        Ok(dependent)
    }

    /// Rule 11.4.
    pub fn derivative(&self, root: Id, x: u32, h: Id) -> Result<Id> {
        let (t, mut found) = (self, BTreeMap::new());
        for (e, (node, f)) in t.dependent(root, x)? {
            let d = |ft: Id| found.get(&ft).map_or_else(|| t.zero_for(ft), |known| Ok(*known));
            let relative = || t.product(&[t.inv(f[0])?, d(f[0])?]);
            let d_e = match node {
                Node::Variable(_) => h,
                Node::Power(_) => t.zero_for(e)?,
                Node::Product(_) => {
                    let term = |k: usize| t.product(&[&f[..k], &[d(f[k])?], &f[k + 1..]].concat());
                    let places = (0..f.len()).filter(|k| found.contains_key(&f[*k]));
                    t.sum(&places.map(term).collect::<Result<Vec<_>>>()?)?
                }
                Node::Inverse => t.negative(t.product(&[e, d(f[0])?, e])?)?,
                Node::Determinant => t.product(&[e, t.tr(relative()?)?])?,
                Node::Logarithm if t.lists(f[0]).is_some() => t.tr(relative()?)?,
                Node::Logarithm => relative()?,
                // The nodes that are left are linear.
                _ => t.make(node, &f.iter().map(|ft| d(*ft)).collect::<Result<Vec<_>>>()?)?,
            };
            found.insert(e, d_e);
        }
        found.get(&root).map_or_else(|| t.zero_for(root), |known| Ok(*known))
    }

    /// Rule 11.5.
    pub fn gradient(&self, s: Id, x: u32) -> Result<Id> {
        let (t, dependent) = (self, self.dependent(s, x)?);
        let mut handed = BTreeMap::from([(s, vec![t.number(Number::ONE)?])]);
        for (e, (node, f)) in dependent.iter().rev() {
            let Some(weights) = handed.remove(e) else { continue };
            let g = t.sum(&weights)?;
            // All others that depend on X were made after X.
            if *node == Node::Variable(x) && t.variables()[x as usize - 1].symmetric {
                return t.make(Node::Scale(Number::Small(1, 2)), &[t.sum(&[g, t.transpose(g)?])?]);
            } else if *node == Node::Variable(x) {
                return Ok(g);
            }
            let passes = |k: &usize| dependent.contains_key(&f[*k]) && *node != Node::Power(0);
            for k in (0..f.len()).filter(passes) {
                handed.entry(f[k]).or_default().push(t.hand((*e, node, f), k, g)?);
            }
        }
        t.zero_for(t.make(Node::Variable(x), &[])?)
    }

    /// What e, which has the weight G, hands to its operand number k.
    fn hand(&self, (e, node, f): (Id, &Node, &[Id]), k: usize, g: Id) -> Result<Id> {
        let (t, is_scalar) = (self, self.lists(f[k]).is_none());
        let turned = |factors: &[Id]| t.transpose(t.product(factors)?);
        match node {
            Node::Scale(_) | Node::Transpose => t.make(node.clone(), &[g]),
            Node::Shape(_) if is_scalar => t.tr(g),
            Node::Block { cols, .. } => {
                let (width, lists) =
                    (*cols as usize, |cell: &Id| t.lists(*cell).unwrap_or_default());
                let rows = Vec::from_iter(f.iter().step_by(width).map(|cell| lists(cell).0));
                let cols = Vec::from_iter(f[..width].iter().map(|cell| lists(cell).1));
                let e_i = t.transpose(t.embedding(&rows, k / width)?)?;
                t.product(&[e_i, g, t.embedding(&cols, k % width)?])
            }
            Node::Product(_) if is_scalar && t.lists(e).is_some() => {
                t.tr(t.product(&[t.transpose(g)?, t.product(&[&f[..k], &f[k + 1..]].concat())?])?)
            }
            Node::Product(_) => t.product(&[turned(&f[..k])?, g, turned(&f[k + 1..])?]),
            Node::Inverse => t.negative(t.product(&[t.transpose(e)?, g, t.transpose(e)?])?),
            Node::Trace => t.product(&[g, t.eye_for(f[0])?]),
            Node::Determinant => t.product(&[g, e, t.transpose(t.inv(f[0])?)?]),
            Node::Logarithm if is_scalar => t.product(&[g, t.inv(f[0])?]),
            Node::Logarithm => t.product(&[g, t.transpose(t.inv(f[0])?)?]),
            // A sum, or the shape of a matrix.
            _ => Ok(g),
        }
    }

    /// Ei: a column of cells with these rows, which are 0 but for I in cell i.
    pub fn embedding(&self, rows: &[std::sync::Arc<[u32]>], i: usize) -> Result<Id> {
        let cell = |k: usize| {
            let lists: Lists = (rows[k].clone(), rows[i].clone());
            self.shaped(self.number(if k == i { Number::ONE } else { Number::ZERO })?, &lists)
        };
        let cells = (0..rows.len()).map(cell).collect::<Result<Vec<_>>>()?;
        self.make(Node::Block { cols: 1, rows: rows.len() as u32 }, &cells)
    }
}
