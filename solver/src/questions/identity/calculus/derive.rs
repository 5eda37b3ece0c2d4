//! Finds a gradient, and writes it as a person would. Nothing here is trusted: the result is an
//! identity like any other, which is then proved.

use super::print;
use super::prover::{Plan, Prover};
use crate::error::{Error, Result};
use crate::questions::identity::evaluate::Credit;
use crate::tools::progress::Monitor;
use crate::tools::tuning::{FIRST_WORK_FOR_STEPS, LONGEST_GRADIENT, POINT_CREDIT};
use ncrank_certs::Statement;
use ncrank_certs::internal::calculus::{Id, Table, Written};
use ncrank_certs::internal::{Node, Number, UNIT, identity_text};
use ncrank_formats::internal::{Reading, Typesetter, gradient_reading};
use ncrank_formats::{InputError, ReadOptions};
use std::collections::{BTreeMap, HashMap};

/// A gradient that has not been proved yet.
pub struct Derived {
    pub gradient: String,
    pub latex: String,
    pub numpy: String,
    /// The text `grad(..., X) = ...` in the native notation, with its declarations.
    pub identity: String,
    pub warnings: Vec<String>,
}

/// `text` ends in an expression, and `by` is one of its variables.
pub fn derive(
    text: &str,
    by: &str,
    options: &ReadOptions,
) -> std::result::Result<Derived, InputError> {
    let Reading { statement, warnings, .. } = gradient_reading(text, by, options)?;
    let (gradient, numpy) =
        simplest(&statement).map_err(|error| InputError::without_place(error.to_string()))?;
    let mut lines = [statement.declarations(), identity_text(&statement)].concat();
    let last = lines.pop().unwrap_or_default();
    lines.push(format!("{} = {gradient}", last.split(" = ").next().unwrap_or_default()));
    let latex = Typesetter::new(statement.names()).formula(&gradient);
    Ok(Derived { gradient, latex, numpy, identity: lines.join("\n"), warnings })
}

/// The shorter of two forms: with the sums that the user wrote kept whole, or with all multiplied out.
fn simplest(statement: &Statement) -> Result<(String, String)> {
    let (credit, monitor) = (Credit::new(POINT_CREDIT), Monitor::default());
    let written = super::written_out(statement, &credit)?;
    let (t, gradient) = (&written.table, written.table.get(written.identity)?.1[0]);
    let mut tidier = Tidier { t, typed: typed_count(statement, &credit)?, known: HashMap::new() };
    let tidy = tidier.formula(gradient, false)?;
    let plan = Plan { abbreviates: false, is_reversed: false, skips_the_evident: true };
    let mut prover = Prover::new(&written, &monitor, plan, 10 * FIRST_WORK_FOR_STEPS);
    let expanded =
        prover.rest(gradient, t.zero_for(gradient)?).and_then(|grid| prover.grid_formula(&grid));
    let texts = [tidy].into_iter().chain(expanded.ok()).filter_map(|e| {
        print::native(statement, t, e, LONGEST_GRADIENT)
            .and_then(|text| Some((text, print::numpy(t, e)?)))
    });
    texts
        .min_by_key(|texts| texts.0.len())
        .ok_or(Error::TooLarge("the gradient is too long to print".into()))
}

/// How many formulas are made before the outermost derivative is written out.
fn typed_count(statement: &Statement, credit: &Credit) -> Result<usize> {
    let mut parts = statement.parts().clone();
    let nodes = &mut parts.formulas[0].nodes;
    let last =
        nodes.iter().rposition(|node| matches!(node, Node::Gradient(_) | Node::Derivative(_)));
    nodes.truncate(last.unwrap_or_default());
    nodes.extend([Node::Number(Number::ZERO), Node::Equals]);
    Ok(Written::new(&parts, credit)?.own - 1)
}

/// For the scalar factors, in order, and the matrix factors of each term: its number and its place.
type Terms = BTreeMap<Factors, (Number, usize)>;
type Factors = (Vec<Id>, Vec<Id>);

struct Tidier<'a> {
    t: &'a Table<'a>,
    typed: usize,
    known: HashMap<(Id, bool), Terms>,
}

fn add(terms: &mut Terms, key: Factors, c: &Number) {
    let place = terms.len();
    let term = terms.entry(key).or_insert((Number::ZERO, place));
    term.0 = term.0.plus(c);
}

fn in_order(terms: &Terms) -> Vec<(&Factors, &Number)> {
    let mut listed: Vec<_> = terms.iter().filter(|term| term.1.0 != Number::ZERO).collect();
    listed.sort_by_key(|term| term.1.1);
    listed.into_iter().map(|(key, (c, _))| (key, c)).collect()
}

impl Tidier<'_> {
    fn formula(&mut self, e: Id, is_turned: bool) -> Result<Id> {
        let (t, terms, mut summands) = (self.t, self.terms(e, is_turned)?, Vec::new());
        for ((scalars, matrices), c) in in_order(&terms) {
            let mut factors = Vec::new();
            for run in scalars.chunk_by(|a, b| a == b).chain(matrices.chunk_by(|a, b| a == b)) {
                factors.push(if run.len() > 1 {
                    t.make(Node::Power(run.len() as u32), &run[..1])?
                } else {
                    run[0]
                });
            }
            factors.extend(
                (matrices.is_empty() && t.lists(e).is_some()).then(|| t.eye_for(e)).transpose()?,
            );
            summands.push(match &factors[..] {
                [] => t.number(c.clone())?,
                _ if *c == Number::ONE => t.product(&factors)?,
                _ => t.make(Node::Scale(c.clone()), &[t.product(&factors)?])?,
            });
        }
        Ok(if summands.is_empty() {
            t.zero_for(if is_turned { t.transpose(e)? } else { e })?
        } else {
            t.sum(&summands)?
        })
    }

    fn is_symmetric(&mut self, e: Id) -> Result<bool> {
        let numbers =
            |terms: Terms| Vec::from_iter(terms.into_iter().map(|(key, (c, _))| (key, c)));
        Ok(numbers(self.terms(e, false)?) == numbers(self.terms(e, true)?))
    }

    fn single(&self, factor: Id, is_turned: bool) -> Result<Terms> {
        let key = match self.t.lists(factor) {
            None => (vec![factor], vec![]),
            Some(_) => (vec![], vec![if is_turned { self.t.transpose(factor)? } else { factor }]),
        };
        Ok([(key, (Number::ONE, 0))].into())
    }

    /// As a factor, a sum that the user wrote stays in its brackets.
    fn factor(&mut self, e: Id, is_turned: bool) -> Result<Terms> {
        match (self.terms(e, is_turned)?, self.t.get(e)?) {
            (terms, _) if in_order(&terms).len() < 2 => Ok(terms),
            (_, (Node::Transpose, f)) => self.factor(f[0], !is_turned),
            (_, (Node::Sum(_), _)) if e < self.typed => {
                let is_turned = is_turned && !self.is_symmetric(e)?;
                self.formula(e, false).and_then(|whole| self.single(whole, is_turned))
            }
            (terms, _) => Ok(terms),
        }
    }

    fn terms(&mut self, e: Id, is_turned: bool) -> Result<Terms> {
        if let Some(known) = self.known.get(&(e, is_turned)) {
            return Ok(known.clone());
        }
        let (t, (node, f), mut terms) = (self.t, self.t.get(e)?, Terms::new());
        match node {
            Node::Number(c) => add(&mut terms, Default::default(), &c),
            Node::Transpose => terms = self.terms(f[0], !is_turned)?,
            Node::Sum(_) | Node::Shape(_) | Node::Scale(_) => {
                let scale = if let Node::Scale(c) = node { c } else { Number::ONE };
                for ft in f {
                    in_order(&self.terms(ft, is_turned)?)
                        .into_iter()
                        .for_each(|(key, c)| add(&mut terms, key.clone(), &c.times(&scale)));
                }
            }
            Node::Product(_) | Node::Power(..=64) => {
                let mut factors = if let Node::Power(n) = node { f.repeat(n as usize) } else { f };
                if is_turned {
                    factors.reverse();
                }
                add(&mut terms, Default::default(), &Number::ONE);
                for ft in factors {
                    terms =
                        self.factor(ft, is_turned).and_then(|next| self.times(&terms, &next))?;
                }
            }
            Node::Variable(x) => {
                terms = self.single(e, is_turned && !t.variables()[x as usize - 1].symmetric)?
            }
            Node::Inverse => {
                let (is_turned, operand) =
                    (is_turned && !self.is_symmetric(f[0])?, self.formula(f[0], false)?);
                terms = self.single(t.inv(operand)?, is_turned)?;
            }
            Node::Trace
                if t.lists(f[0]) == Some(([UNIT].into(), [UNIT].into()))
                    && self.terms(f[0], false)?.keys().all(|key| key.1.is_empty()) =>
            {
                terms = self.terms(f[0], false)?
            }
            Node::Trace => {
                terms = self
                    .formula(f[0], false)
                    .and_then(|operand| self.single(t.tr(operand)?, false))?
            }
            _ => terms = self.single(e, is_turned)?,
        }
        Ok(self.known.entry((e, is_turned)).or_insert(terms).clone())
    }

    /// A factor cancels beside its inverse.
    fn times(&self, left: &Terms, right: &Terms) -> Result<Terms> {
        let (t, mut product) = (self.t, Terms::new());
        let inverts = |a: Id, b: Id| {
            Ok::<_, Error>(
                t.get(a)? == (Node::Inverse, vec![b]) || t.get(b)? == (Node::Inverse, vec![a]),
            )
        };
        for ((first, c), (second, d)) in in_order(left)
            .into_iter()
            .flat_map(|a| in_order(right).into_iter().map(move |b| (a, b)))
        {
            let (mut scalars, mut matrices) = first.clone();
            for s in &second.0 {
                match scalars.iter().position(|other| inverts(*other, *s) == Ok(true)) {
                    Some(place) => _ = scalars.remove(place),
                    None => scalars.push(*s),
                }
            }
            for x in &second.1 {
                match matrices.last().map(|last| inverts(*last, *x)).transpose()? {
                    Some(true) => _ = matrices.pop(),
                    _ => matrices.push(*x),
                }
            }
            scalars.sort_unstable();
            add(&mut product, (scalars, matrices), &c.times(d));
            if product.len() > LONGEST_GRADIENT {
                return Err(Error::TooLarge("the gradient is too long to print".into()));
            }
        }
        Ok(product)
    }
}
