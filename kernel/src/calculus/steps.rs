//! Rules 13.1 to 13.8: each step gives an equation that is true at every admissible point.

use super::Written;
use super::table::Id;
use crate::bounds::upper::{self, Subspace};
use crate::linear::linearize;
use crate::numbers::Number;
use crate::statement::Node;
use crate::{Rejection, Result, require};
use serde::Serialize;

pub struct Argument {
    pub steps: Vec<Step>,
    pub formulas: Vec<Entry>,
    pub subspaces: Vec<Subspace>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Entry {
    pub node: Node,
    pub operands: Vec<u32>,
}

/// `equation` is the number of an earlier step. All other numbers but the first are of formulas.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Step {
    Assumption(u32),
    Law { name: String, formulas: Vec<u32> },
    Congruence { of: Node, equation: u32 },
    Logarithm { left: Vec<Factor>, right: Vec<Factor>, equation: u32 },
    Squares { formula: u32, equation: u32 },
    Commuting { equation: u32, formulas: Vec<u32> },
    Algebra { left: u32, right: u32, terms: Vec<Multiple> },
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
pub struct Factor {
    pub log: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rows: Option<u32>,
}

/// Li*(fi - gi)*Ri.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
pub struct Multiple {
    pub left: u32,
    pub right: u32,
    pub equation: u32,
    pub transposed: bool,
}

fn pick(list: &[Id], number: u32) -> Result<Id> {
    let unknown =
        || Rejection::rejected("13.1", format!("{number} names nothing that came before"));
    list.get(number as usize).copied().ok_or_else(unknown)
}

impl Written<'_> {
    /// Rule 13.2.
    pub(super) fn follow(&self, Argument { steps, formulas, subspaces }: &Argument) -> Result<()> {
        let (formulas, mut equations) = (self.formulas(formulas)?, Vec::new());
        let (mut subspaces, host) = (subspaces.iter(), self.table.host);
        for (step, number) in steps.iter().zip(0u64..) {
            let vanishes = |e: Id| {
                let missing = || Rejection::rejected("13.8", "it has no subspace".into());
                let (subspace, parts) =
                    (subspaces.next().ok_or_else(missing)?, self.table.freed(e)?);
                upper::verify(&linearize(&parts, host)?, 0, subspace, host)
            };
            let equation = self.equation(step, &formulas, &equations, vanishes);
            equations.push(equation.map_err(|fault| fault.within(&format!("step {number}")))?);
        }
        require!("13.8", subspaces.next().is_none(), "a subspace belongs to no step");
        require!("13.2", equations.last() == Some(&self.identity), "the steps end elsewhere");
        Ok(())
    }

    /// Rule 13.1.
    pub fn formulas(&self, entries: &[Entry]) -> Result<Vec<Id>> {
        let (t, mut made) = (&self.table, Vec::new());
        let sorts = t.parts.shapes.as_ref().map_or(0, |shapes| shapes.sorts.len());
        for (Entry { node, operands }, number) in entries.iter().zip(0u64..) {
            node.meets_its_condition(number, t.variables().len(), 0)?;
            let is_allowed = match node {
                Node::Equals | Node::Derivative(_) | Node::Gradient(_) => false,
                Node::Number(c) | Node::Scale(c) => {
                    t.host.times(c, &Number::ONE).and(Ok(c.is_canonical()))?
                }
                Node::Shape(x) => x.rows.iter().chain(&x.cols).all(|sort| *sort as usize <= sorts),
                _ => true,
            };
            let is_formed = is_allowed && operands.len() == node.operands();
            require!("13.1", is_formed, "formula {number} is malformed");
            let f = operands.iter().map(|k| pick(&made, *k)).collect::<Result<Vec<_>>>()?;
            let e = t.make(node.clone(), &f)?;
            let is_defined = e < self.own || !matches!(node, Node::Inverse | Node::Logarithm);
            require!(
                "13.1",
                is_defined,
                "formula {number} is an inverse or logarithm that the statement lacks"
            );
            made.push(e);
        }
        Ok(made)
    }

    /// Rules 13.2 to 13.8, an arm each: what a step gives.
    /// It is true if the earlier equations are, and `vanishes` passes only zero.
    pub fn equation(
        &self,
        step: &Step,
        formulas: &[Id],
        equations: &[Id],
        vanishes: impl FnOnce(Id) -> Result<()>,
    ) -> Result<Id> {
        let t = &self.table;
        let (formula, sides) =
            (|k: &u32| pick(formulas, *k), |k: &u32| Ok(t.get(pick(equations, *k)?)?.1));
        let all = |numbers: &[u32]| numbers.iter().map(formula).collect::<Result<Vec<_>>>();
        let is = |k: &u32, f, g| Ok::<_, Rejection>(pick(equations, *k)? == t.equals(f, g)?);
        match step {
            Step::Assumption(k) => pick(&self.assumptions, *k),
            Step::Law { name, formulas } => t.law(name, &all(formulas)?),
            Step::Congruence { of, equation } => {
                let is_allowed =
                    matches!(of, Node::Trace | Node::Determinant | Node::Pseudoinverse);
                require!("13.4", is_allowed, "this node has no congruence");
                let f: Vec<Id> = sides(equation)?;
                t.equals(t.make(of.clone(), &f[..1])?, t.make(of.clone(), &f[1..])?)
            }
            Step::Logarithm { left, right, equation } => {
                let (left, right) = (self.factors(left, formulas)?, self.factors(right, formulas)?);
                let fits = is(equation, t.product(&left.0)?, t.product(&right.0)?)?;
                require!("13.5", fits, "the equation is not that between the products");
                t.equals(t.sum(&left.1)?, t.sum(&right.1)?)
            }
            Step::Squares { formula: f, equation } => {
                let (f, zero) = (formula(f)?, t.number(Number::ZERO)?);
                let fits = is(equation, t.tr(t.product(&[t.transpose(f)?, f])?)?, zero)?;
                require!("13.6", fits, "the equation is not tr(f'*f) = 0");
                t.equals(f, zero)
            }
            Step::Commuting { equation, formulas } => {
                let cells = all(formulas)?;
                let lists =
                    cells.first().and_then(|f| t.lists(*f)).filter(|(rows, cols)| rows == cols);
                let are_alike = lists.is_some()
                    && cells.len() == 4
                    && cells.iter().all(|x| t.lists(*x) == lists);
                require!("13.7", are_alike, "it needs four square matrices of one shape");
                let [f, g, h, k] = [0, 1, 2, 3].map(|place| cells[place]);
                let fits = is(equation, t.product(&[h, k])?, t.product(&[k, h])?)?;
                require!("13.7", fits, "the equation is not h*k = k*h");
                let crosswise = t.difference(t.product(&[f, k])?, t.product(&[g, h])?)?;
                t.equals(t.det(t.four([f, g, h, k])?)?, t.det(crosswise)?)
            }
            Step::Algebra { left, right, terms } => {
                let claim = t.equals(formula(left)?, formula(right)?)?;
                let f = t.get(claim)?.1;
                let mut summands = vec![f[0], t.negative(f[1])?];
                for Multiple { left, right, equation, transposed } in terms {
                    let known: Vec<Id> = sides(equation)?;
                    let zero = t.difference(known[0], known[1])?;
                    let zero = if *transposed { t.transpose(zero)? } else { zero };
                    let multiple = t.product(&[formula(left)?, zero, formula(right)?])?;
                    summands.push(t.negative(multiple)?);
                }
                vanishes(t.sum(&summands)?).map(|()| claim)
            }
        }
    }

    /// Rule 13.5: the factors, and their terms.
    fn factors(&self, factors: &[Factor], formulas: &[Id]) -> Result<(Vec<Id>, Vec<Id>)> {
        let t = &self.table;
        let with_term = |Factor { log, rows }: &Factor| {
            let log = pick(formulas, *log)?;
            let (node, s) = t.get(log)?;
            require!("13.5", node == Node::Logarithm, "a factor names no logarithm");
            let Some(rows) = rows else { return Ok((s[0], log)) };
            let eye = t.eye_for(pick(formulas, *rows)?)?;
            Ok((t.det(t.product(&[s[0], eye])?)?, t.product(&[t.tr(eye)?, log])?))
        };
        factors.iter().map(with_term).collect()
    }
}
