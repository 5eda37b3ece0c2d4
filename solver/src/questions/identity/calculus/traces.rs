//! A trace is brought to a sum of traces of words, each at its least rotation or reversal. A part of
//! a word that is 1 x 1 becomes its trace, and so commutes.

use super::basis::{Origin, Use};
use super::polynomial::{Grid, Letter, Monomial, Polynomial};
use super::prover::Prover;
use super::steps::{Fact, multiple};
use crate::error::Result;
use ncrank_certs::internal::calculus::{Id, Multiple};
use ncrank_certs::internal::{Node, Number, UNIT};

/// The word of a standard trace.
pub struct Cycle {
    word: Vec<Letter>,
    sort: u32,
    /// So many relations have been tried on it, as rules and as given ones.
    seen: [usize; 2],
}

fn rotated(word: &[Letter], k: usize) -> Vec<Letter> {
    [&word[k..], &word[..k]].concat()
}

impl Prover<'_> {
    /// The standard word, whether it is of the transpose, and by how much that is rotated.
    fn least(&self, word: &[Letter]) -> (Vec<Letter>, bool, usize) {
        let turned = self.alphabet.turned_word(word);
        let both = |k| [(rotated(word, k), false, k), (rotated(&turned, k), true, k)];
        (0..word.len()).flat_map(both).min().unwrap_or_default()
    }

    pub fn is_standard_trace(&self, operand: Id, grid: &Grid) -> Result<bool> {
        let Some(Monomial { word, .. }) = grid.cells[0].0.keys().next() else { return Ok(false) };
        Ok(self.word_formula(word, grid.rows[0]).is_ok_and(|f| f == operand)
            && self.least(word).0 == *word)
    }

    /// The trace of a square polynomial, in standard traces.
    fn trace(&mut self, p: &Polynomial, sort: u32) -> Result<Polynomial> {
        let mut sum = Polynomial::default();
        for (Monomial { word, scalars }, c) in &p.0 {
            self.afford(word.len().pow(2))?;
            let trace = self.expand(self.t.tr(self.word_formula(&self.least(word).0, sort)?)?)?;
            sum.add_multiple(c, &Monomial::new(&[], scalars), &trace.cells[0], &[]);
        }
        Ok(sum)
    }

    pub fn study_trace(&mut self, f: Id) -> Result<()> {
        let grid = self.expand(f)?;
        if !self.is_standard_trace(f, &grid)? {
            let fact = self.spread(f)?;
            return self.learn(fact).map(drop);
        }
        let word = grid.cells[0].0.keys().next().map_or(Vec::new(), |only| only.word.clone());
        match word.iter().position(|x| self.alphabet.letter(*x).rows == UNIT) {
            Some(start) => _ = self.cut(&Polynomial::of(&rotated(&word, start), &[]))?,
            None if grid.rows == [UNIT] => _ = self.learn_law("trace of entry", &[f])?,
            None => {}
        }
        self.cycles.push(Cycle { word, sort: grid.rows[0], seen: [0; 2] });
        Ok(())
    }

    /// Learns that the shortest 1 x 1 parts of these words are scalars. Returns whether one is new.
    pub fn cut(&mut self, p: &Polynomial) -> Result<bool> {
        let mut is_new = false;
        for Monomial { word, .. } in p.0.keys() {
            let letter = |k: &usize| self.alphabet.letter(word[*k]);
            let end =
                |start| (start..word.len()).find(|k| letter(k).cols == UNIT).map(|end| start..=end);
            for part in
                Vec::from_iter((0..word.len()).filter(|k| letter(k).rows == UNIT).filter_map(end))
            {
                is_new |=
                    self.learn_law("trace of entry", &[self.word_formula(&word[part], UNIT)?])?;
            }
        }
        Ok(is_new)
    }

    /// Adds c times tr(f) = tr(g), for formulas that are equal by algebra alone.
    fn regroup(&mut self, c: Id, [f, g]: [Id; 2], terms: &mut Vec<Multiple>) -> Result<()> {
        if f != g {
            let same = self.notebook.algebra(f, g, Vec::new())?;
            terms.push(multiple(
                c,
                self.notebook.congruence(Node::Trace, same)?,
                self.t.product(&[])?,
            ));
        }
        Ok(())
    }

    /// The fact that tr(f) is its sum of standard traces.
    fn spread(&mut self, f: Id) -> Result<Fact> {
        let (t, grid, mut terms) = (self.t, self.expand(f)?, Vec::new());
        let (one, mut summands, mut total) = (t.product(&[])?, Vec::new(), Polynomial::default());
        for (i, sort) in grid.rows.iter().enumerate() {
            let cell = grid.at(i, i);
            total.add_multiple(&Number::ONE, &Monomial::default(), &self.trace(cell, *sort)?, &[]);
            if let [Some(row), Some(column)] = self.selectors(&grid, i * (grid.rows.len() + 1))? {
                let part = t.product(&[f, column])?;
                summands.push(t.product(&[part, row])?);
                terms.push(multiple(
                    one,
                    self.notebook.law("trace of product", &[part, row])?,
                    one,
                ));
                terms.push(multiple(one, self.spread(t.product(&[row, part])?)?, one));
                continue;
            }
            let zero = (Monomial::default(), Number::ZERO);
            for (Monomial { word, scalars }, c) in
                cell.0.iter().chain(cell.is_zero().then_some((&zero.0, &zero.1)))
            {
                let factor = self.term_formula(c, scalars, &[])?;
                let matrix = self.rotate(factor, word, *sort, &mut terms)?;
                summands.push(if factor == one { matrix } else { t.product(&[factor, matrix])? });
                if factor != one {
                    terms.push(multiple(
                        one,
                        self.notebook.law("trace of multiple", &[factor, matrix])?,
                        one,
                    ));
                }
            }
        }
        if summands.len() > 1 {
            terms.push(multiple(one, self.notebook.law("trace of sum", &summands)?, one));
        }
        self.regroup(one, [f, t.sum(&summands)?], &mut terms)?;
        self.notebook.algebra(t.tr(f)?, self.formula(&total, None)?, terms)
    }

    /// Returns a formula for the word, and adds c times that its trace is the standard one.
    fn rotate(
        &mut self,
        c: Id,
        word: &[Letter],
        sort: u32,
        terms: &mut Vec<Multiple>,
    ) -> Result<Id> {
        let (t, (least, is_turned, k)) = (self.t, self.least(word));
        let (standard, one) = (self.word_formula(&least, sort)?, t.product(&[])?);
        let mut matrix = standard;
        if k > 0 {
            let (g, f) = least.split_at(word.len() - k);
            let [f, g] = [self.word_formula(f, sort)?, self.word_formula(g, sort)?];
            self.regroup(c, [t.product(&[g, f])?, standard], terms)?;
            terms.push(multiple(c, self.notebook.law("trace of product", &[f, g])?, one));
            matrix = t.product(&[f, g])?;
        }
        if is_turned {
            terms.push(multiple(c, self.notebook.law("trace of transpose", &[matrix])?, one));
            matrix = t.transpose(matrix)?;
        }
        Ok(matrix)
    }

    /// Takes the trace of each multiple of a relation that has one of the known traces in it. A rule
    /// must meet it with its leading word. With `widely`, any word of a given relation may.
    pub fn trace_relations(&mut self, widely: bool) -> Result<()> {
        let count = self.basis.relations.len();
        for index in 0..self.cycles.len() {
            let Cycle { word, sort, seen } = &mut self.cycles[index];
            let (word, sort, first) =
                (word.clone(), *sort, std::mem::replace(&mut seen[usize::from(widely)], count));
            let turned = self.alphabet.turned_word(&word);
            let cycles = [&word, &turned].into_iter().take(1 + usize::from(widely));
            let rotations: Vec<_> =
                cycles.flat_map(|w| (0..w.len().max(1)).map(|k| rotated(w, k))).collect();
            self.afford((count - first) * rotations.len() / 8)?;
            for relation in first..count {
                let found = &self.basis.relations[relation];
                let is_wanted =
                    if widely { matches!(found.origin, Origin::Given(_)) } else { found.is_rule };
                let Some((rows, cols)) = found.sorts.filter(|_| is_wanted) else { continue };
                let (value, taken) = (found.value.clone(), if widely { usize::MAX } else { 1 });
                for (m, rotation) in value
                    .0
                    .keys()
                    .rev()
                    .take(taken)
                    .flat_map(|m| rotations.iter().map(move |w| (m, w)))
                {
                    let start = rotation.first().map_or(sort, |x| self.alphabet.letter(*x).rows);
                    let fits = start == rows && (rows == cols || !m.word.is_empty());
                    let Some(rest) = rotation.strip_prefix(&m.word[..]).filter(|_| fits) else {
                        continue;
                    };
                    let mut product = Polynomial::default();
                    product.add_multiple(&Number::ONE, &Monomial::default(), &value, rest);
                    let trace = self.trace(&product, rows)?;
                    self.keep(trace.size())?;
                    self.basis.add(trace, None, Origin::Traced(relation, rest.into()));
                }
            }
        }
        Ok(())
    }

    /// The fact that the trace of a relation times a word is zero.
    pub fn traced_fact(&mut self, relation: usize, word: &[Letter]) -> Result<Fact> {
        let (found, mut product) = (&self.basis.relations[relation], Polynomial::default());
        product.add_multiple(&Number::ONE, &Monomial::default(), &found.value, word);
        let f = self.formula(&product, found.sorts.map(|(rows, _)| (rows, rows)))?;
        let (terms, zero) = (self.terms(&[Use::of(relation, word)])?, self.t.sum(&[])?);
        let vanishes = self.notebook.algebra(f, zero, terms)?;
        let traces = self.notebook.congruence(Node::Trace, vanishes)?;
        let (of_f, of_zero) = (self.spread(f)?, self.spread(self.notebook.sides(vanishes)?[1])?);
        let book = &mut self.notebook;
        let terms = vec![book.times(1, traces)?, book.times(-1, of_f)?, book.times(1, of_zero)?];
        book.algebra(book.sides(of_f)?[1], zero, terms)
    }
}
