//! The search for steps. It learns relations, completes them, and asks whether the two sides have one
//! normal form. Each round does more of that than the one before, and allows itself more means.

use super::basis::{Basis, Use};
use super::determinants::Determinants;
use super::letters::Alphabet;
use super::polynomial::Grid;
use super::steps::{Fact, Notebook};
use super::traces::Cycle;
use crate::error::{Error, Result};
use crate::tools::progress::Monitor;
use crate::tools::tuning::{MOST_KEPT_FACTORS, ROUND_OF_NEW_PSEUDOINVERSES, ROUND_OF_SQUARES};
use ncrank_certs::internal::Node;
use ncrank_certs::internal::calculus::{Id, Step, Table, Written};
use std::collections::VecDeque;

/// How soon a basis shows an equation depends much on these, so several plans take turns.
#[derive(Clone, Copy)]
pub struct Plan {
    /// Whether a sum that occurs twice gets a letter of its own.
    pub abbreviates: bool,
    /// Whether the first variable is the largest letter.
    pub is_reversed: bool,
    /// Whether what follows from the meaning of inverses is left to the subspaces. That fails only
    /// where an inverse that has cancelled out forces two dimensions to be equal.
    pub skips_the_evident: bool,
}

pub enum Outcome {
    Proved(Fact),
    /// More work may bring more.
    Unfinished,
    Exhausted,
}

pub struct Prover<'a> {
    pub written: &'a Written<'a>,
    pub t: &'a Table<'a>,
    monitor: &'a Monitor,
    pub notebook: Notebook<'a>,
    pub alphabet: Alphabet,
    pub basis: Basis,
    /// The formulas that have become letters or scalars, and about which nothing is known yet.
    pub unstudied: VecDeque<Id>,
    pub cycles: Vec<Cycle>,
    pub determinants: Determinants,
    pub pseudoinverted: Vec<Id>,
    pub plan: Plan,
    pub tries_squares: bool,
    /// How many more factors it may handle.
    work_left: usize,
    /// The factors of all polynomials that are held.
    kept: usize,
}

/// How much a round does, of something that starts at `first` and grows by half each time.
pub fn growing(first: usize, round: usize) -> usize {
    (0..round.min(40)).fold(first, |amount, _| amount.saturating_add(amount.div_ceil(2)))
}

impl<'a> Prover<'a> {
    pub fn new(written: &'a Written, monitor: &'a Monitor, plan: Plan, work_left: usize) -> Self {
        let (alphabet, basis, unstudied, cycles, determinants, pseudoinverted) = Default::default();
        let (t, notebook) = (&written.table, Notebook::new(written));
        Self {
            written,
            t,
            monitor,
            notebook,
            alphabet,
            basis,
            unstudied,
            cycles,
            determinants,
            pseudoinverted,
            plan,
            tries_squares: false,
            work_left,
            kept: 0,
        }
    }

    /// Ends the search if the work or the time is used up, or so many more factors would be too many.
    pub fn afford(&mut self, factors: usize) -> Result<()> {
        self.work_left = self.work_left.saturating_sub(factors + 1);
        if self.work_left == 0 || self.kept + factors + 8 * self.t.count() > MOST_KEPT_FACTORS {
            return Err(Error::TooLarge("the search for steps has reached its bound".into()));
        }
        self.monitor.check()
    }

    pub fn keep(&mut self, factors: usize) -> Result<()> {
        self.afford(factors).map(|()| self.kept += factors)
    }

    pub fn learn_law(&mut self, name: &str, formulas: &[Id]) -> Result<bool> {
        self.notebook.law(name, formulas).and_then(|fact| self.learn(fact))
    }

    fn has(&self, wanted: &Node) -> bool {
        self.t.parts.expressions().flatten().any(|node| node == wanted)
    }

    /// Notes that f*g is the identity.
    pub fn learn_unit(&mut self, pair: [Id; 2]) -> Result<()> {
        if self.has(&Node::Determinant) && !self.determinants.units.contains(&pair) {
            self.determinants.units.extend([pair, [pair[1], pair[0]]]);
            if self.t.lists(pair[0]).is_some() {
                self.learn_law("determinant of product", &pair)?;
            }
        }
        Ok(())
    }

    fn study(&mut self, e: Id) -> Result<()> {
        let (t, (node, f)) = (self.t, self.t.get(e)?);
        match node {
            Node::Trace => self.study_trace(f[0]),
            Node::Determinant => self.study_determinant(f[0]),
            Node::Pseudoinverse => self.study_pseudoinverse(f[0]),
            Node::Inverse => {
                for pair in [[e, f[0]], [f[0], e]] {
                    let fact =
                        self.notebook.algebra(t.product(&pair)?, t.product(&[])?, Vec::new())?;
                    self.learn(fact)?;
                }
                self.learn_unit([f[0], e])
            }
            _ => Ok(()),
        }
    }

    /// Draws the consequences that are sure to end.
    pub fn settle(&mut self) -> Result<()> {
        loop {
            if let Some(relation) = self.basis.fresh.pop_front() {
                self.make_rule(vec![Use::of(relation, &[])], self.basis.relations[relation].sorts)?;
            } else if let Some(e) = self.unstudied.pop_front() {
                self.study(e)?;
            } else {
                self.trace_relations(false)?;
                if self.basis.fresh.is_empty() && self.unstudied.is_empty() {
                    return Ok(());
                }
            }
        }
    }

    /// The normal form of f - g, once all in it has been studied.
    pub fn rest(&mut self, f: Id, g: Id) -> Result<Grid> {
        let grid = self.expand(self.t.equals(f, g)?)?;
        loop {
            self.settle()?;
            let rest = self.normal(&grid)?;
            if !rest
                .cells
                .iter()
                .try_fold(false, |is_new, cell| self.cut(cell).map(|cut| is_new | cut))?
            {
                return Ok(rest);
            }
        }
    }

    /// The variables are met first, so that rules rewrite towards them.
    fn start(&mut self) -> Result<()> {
        let own =
            (0..self.written.own).map(|e| Ok((e, self.t.get(e)?))).collect::<Result<Vec<_>>>()?;
        let mut variables: Vec<_> =
            own.iter().filter_map(|(e, (node, _))| Some((node.variable()?, *e))).collect();
        variables.sort_by_key(|(x, _)| if self.plan.is_reversed { u32::MAX - x } else { *x });
        variables.iter().try_for_each(|(_, e)| self.expand(*e).map(drop))?;
        let mut uses = vec![0; own.len()];
        own.iter().flat_map(|(_, (_, f))| f).for_each(|ft| uses[*ft] += 1);
        for (e, (node, _)) in own {
            match node {
                Node::Inverse => _ = self.expand(e)?,
                Node::Sum(_) | Node::Product(_) if self.plan.abbreviates && uses[e] > 1 => {
                    self.abbreviate(e)?
                }
                _ => {}
            }
        }
        for index in 0..self.written.assumptions.len() {
            let fact = self.notebook.step(Step::Assumption(index as u32))?;
            self.learn(fact)?;
            if self.has(&Node::Determinant) && self.t.det(self.notebook.sides(fact)?[0]).is_ok() {
                let dets = self.notebook.congruence(Node::Determinant, fact)?;
                self.learn(dets)?;
            }
        }
        Ok(())
    }

    pub fn search(&mut self) -> Result<Outcome> {
        for round in 0.. {
            let is_done = self.basis.is_complete() && self.determinants.waiting.is_empty();
            match self.round(round) {
                Ok(Some(fact)) => return Ok(Outcome::Proved(fact)),
                Ok(None) if is_done && round > ROUND_OF_NEW_PSEUDOINVERSES + 4 => break,
                Ok(None) => {}
                Err(Error::TooLarge(_)) if self.work_left == 0 => return Ok(Outcome::Unfinished),
                Err(Error::TooLarge(_)) => break,
                Err(error) => return Err(error),
            }
        }
        Ok(Outcome::Exhausted)
    }

    /// It gives the identity, if that is now proved.
    fn round(&mut self, round: usize) -> Result<Option<Fact>> {
        let sides = self.t.get(self.written.identity)?.1;
        self.tries_squares = round >= ROUND_OF_SQUARES;
        if round == 0 {
            self.start()?
        } else {
            self.widen(round)?
        }
        let rest = self.rest(sides[0], sides[1])?;
        if !rest.is_zero() {
            rest.cells.iter().try_for_each(|cell| self.cancel_logarithms(cell))?;
            if round == ROUND_OF_SQUARES {
                self.multiply_determinants()?;
            }
            self.guess_pseudoinverses([sides[0], sides[1]], &rest)?;
        }
        self.by_squares(sides[0], sides[1])
    }

    fn widen(&mut self, round: usize) -> Result<()> {
        for _ in 0..growing(12, round) {
            if !self.basis.is_complete() {
                self.resolve_overlap().and_then(|()| self.settle())?;
            }
        }
        if round == ROUND_OF_SQUARES {
            self.learn_ranges()?;
        }
        if round > 2 || !self.written.assumptions.is_empty() {
            self.learn_other_sides()?;
        }
        for f in std::mem::take(&mut self.determinants.standard) {
            if !self.tie_to_normal_form(f)? {
                self.determinants.standard.insert(f);
            }
        }
        for _ in 0..growing(2, round) {
            self.settle()?;
            let Some((_, f)) = self.determinants.waiting.pop_first() else { break };
            if self.determinants.standard.contains(&f) {
                self.vary_determinant(f)?;
            }
        }
        if round.is_multiple_of(3) {
            self.trace_relations(true)?;
        }
        // That each matrix has a pseudoinverse says much: A'*A*X = 0 gives A*X = 0.
        for x in
            (1..=self.t.variables().len() as u32).filter(|_| round == ROUND_OF_NEW_PSEUDOINVERSES)
        {
            let f = self.t.make(Node::Variable(x), &[])?;
            self.expand(self.t.pinv(f)?)?;
        }
        if round == ROUND_OF_NEW_PSEUDOINVERSES && !self.written.assumptions.is_empty() {
            for f in self.own_determinants()? {
                self.learn_law("regular", &[f])?;
                self.learn_law("regular", &[self.t.transpose(f)?])?;
            }
        }
        Ok(())
    }
}
