//! The steps that the search has thought of. Only those that the last one needs are written down,
//! and only those get a subspace.

use crate::error::Result;
use ncrank_certs::internal::calculus::{Entry, Id, Multiple, Step, Written};
use ncrank_certs::internal::{Node, Number, StepSubspace, Steps};
use std::collections::{BTreeMap, BTreeSet, HashMap};

/// The number of a step, which stands for its equation.
pub type Fact = u32;

/// A step names each formula by its place in the table.
pub struct Notebook<'a> {
    written: &'a Written<'a>,
    steps: Vec<Step>,
    equations: Vec<Id>,
    known: HashMap<Step, Fact>,
    /// The numbers 0, 1, 2, ...
    places: Vec<Id>,
}

pub fn multiple(left: Id, equation: Fact, right: Id) -> Multiple {
    Multiple { left: left as u32, right: right as u32, equation, transposed: false }
}

impl<'a> Notebook<'a> {
    pub fn new(written: &'a Written) -> Self {
        Self {
            written,
            steps: Vec::new(),
            equations: Vec::new(),
            known: HashMap::new(),
            places: Vec::new(),
        }
    }

    pub fn equation(&self, fact: Fact) -> Id {
        self.equations[fact as usize]
    }

    pub fn sides(&self, fact: Fact) -> Result<[Id; 2]> {
        let sides = self.written.table.get(self.equation(fact))?.1;
        Ok([sides[0], sides[1]])
    }

    /// Whether an algebra step sees by itself that this is so.
    pub fn is_evident(&self, fact: Fact) -> bool {
        matches!(&self.steps[fact as usize], Step::Algebra { terms, .. } if terms.is_empty())
    }

    pub fn step(&mut self, step: Step) -> Result<Fact> {
        if let Some(fact) = self.known.get(&step) {
            return Ok(*fact);
        }
        let t = &self.written.table;
        self.places.extend(self.places.len()..t.count());
        self.equations.push(match &step {
            Step::Algebra { left, right, .. } => t.equals(*left as Id, *right as Id)?,
            _ => self.written.equation(&step, &self.places, &self.equations, |_| Ok(()))?,
        });
        self.steps.push(step.clone());
        Ok(*self.known.entry(step).or_insert(self.steps.len() as Fact - 1))
    }

    pub fn law(&mut self, name: &str, formulas: &[Id]) -> Result<Fact> {
        self.step(Step::Law {
            name: name.into(),
            formulas: formulas.iter().map(|f| *f as u32).collect(),
        })
    }

    pub fn congruence(&mut self, of: Node, equation: Fact) -> Result<Fact> {
        self.step(Step::Congruence { of, equation })
    }

    /// `left - right` must be the sum of the terms.
    pub fn algebra(&mut self, left: Id, right: Id, terms: Vec<Multiple>) -> Result<Fact> {
        let claim = self.written.table.equals(left, right)?;
        match &terms[..] {
            [only] if self.equation(only.equation) == claim => Ok(only.equation),
            _ => self.step(Step::Algebra { left: left as u32, right: right as u32, terms }),
        }
    }

    /// A fact times a number.
    pub fn times(&self, c: i64, fact: Fact) -> Result<Multiple> {
        let t = &self.written.table;
        Ok(multiple(t.number(Number::Small(c, 1))?, fact, t.number(Number::ONE)?))
    }

    /// The proof of a fact. `None` if `subspace` finds none for some formula that must vanish.
    pub fn proof(
        &mut self,
        last: Fact,
        mut subspace: impl FnMut(Id) -> Result<Option<StepSubspace>>,
    ) -> Result<Option<Steps>> {
        let t = &self.written.table;
        self.places.extend(self.places.len()..t.count());
        let (mut open, mut needed, mut formulas) =
            (BTreeSet::from([last]), BTreeMap::new(), BTreeSet::new());
        while let Some(fact) = open.pop_last() {
            let mut step = self.steps[fact as usize].clone();
            let (earlier, named) = references(&mut step);
            open.extend(earlier.into_iter().map(|k| *k));
            formulas.extend(named.into_iter().map(|k| *k as Id));
            needed.insert(fact, step);
        }
        let mut entries = BTreeMap::new();
        while let Some(e) = formulas.pop_last() {
            formulas.extend(&entries.entry(e).or_insert(t.get(e)?).1);
        }

        let fact_numbers: HashMap<_, _> = needed.keys().copied().zip(0u32..).collect();
        let formula_numbers: HashMap<_, _> = entries.keys().copied().zip(0u32..).collect();
        let entry = |(node, f): (Node, Vec<Id>)| Entry {
            node,
            operands: f.iter().map(|e| formula_numbers[e]).collect(),
        };
        let mut proof =
            Steps { formulas: entries.into_values().map(entry).collect(), ..Steps::default() };
        for mut step in needed.into_values() {
            let mut vanishing = None;
            self.written
                .equation(&step, &self.places, &self.equations, |e| Ok(_ = vanishing.insert(e)))?;
            match vanishing.map(&mut subspace).transpose()? {
                Some(None) => return Ok(None),
                found => proof.subspaces.extend(found.flatten()),
            }
            let (earlier, named) = references(&mut step);
            earlier.into_iter().for_each(|k| *k = fact_numbers[k]);
            named.into_iter().for_each(|k| *k = formula_numbers[&(*k as Id)]);
            proof.steps.push(step);
        }
        Ok(Some(proof))
    }
}

/// Where a step names earlier steps, and where it names formulas.
pub fn references(step: &mut Step) -> (Vec<&mut u32>, Vec<&mut u32>) {
    match step {
        Step::Assumption(_) => Default::default(),
        Step::Law { formulas, .. } => (vec![], formulas.iter_mut().collect()),
        Step::Congruence { equation, .. } => (vec![equation], vec![]),
        Step::Logarithm { left, right, equation } => {
            let named = left
                .iter_mut()
                .chain(right)
                .flat_map(|x| [&mut x.log].into_iter().chain(&mut x.rows));
            (vec![equation], named.collect())
        }
        Step::Squares { formula, equation } => (vec![equation], vec![formula]),
        Step::Commuting { equation, formulas } => (vec![equation], formulas.iter_mut().collect()),
        Step::Algebra { left, right, terms } => {
            let (mut earlier, mut named) = (Vec::new(), vec![left, right]);
            for Multiple { left, right, equation, .. } in terms {
                earlier.push(equation);
                named.extend([left, right]);
            }
            (earlier, named)
        }
    }
}
