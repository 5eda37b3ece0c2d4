//! Arguments that no rewriting finds: each proves a side claim by the rules, and concludes from it.

use super::letters::{Kind, is_of};
use super::polynomial::{Grid, Monomial, Polynomial};
use super::prover::Prover;
use super::steps::{Fact, multiple};
use crate::error::Result;
use crate::tools::tuning::{LARGEST_SQUARED, MOST_LOGARITHMS};
use ncrank_certs::internal::calculus::{Factor, Id, Multiple, Step};
use ncrank_certs::internal::{Node, Number, UNIT, gcd};
use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};
use std::collections::BTreeMap;

const PENROSE: [&str; 4] = ["penrose 1", "penrose 2", "penrose 3", "penrose 4"];

impl Prover<'_> {
    pub fn study_pseudoinverse(&mut self, f: Id) -> Result<()> {
        let grid = self.expand(f)?;
        for other in self.pseudoinverted.clone() {
            if self.expand(other)? == grid {
                let same = self.notebook.algebra(f, other, Vec::new())?;
                let fact = self.notebook.congruence(Node::Pseudoinverse, same)?;
                return self.learn(fact).map(drop);
            }
        }
        self.pseudoinverted.push(f);
        PENROSE.iter().try_for_each(|name| self.learn_law(name, &[f]).map(drop))
    }

    /// Where the difference of two sides has pinv(f) as a term, it may say that pinv(f) = g.
    pub fn guess_pseudoinverses(&mut self, sides: [Id; 2], rest: &Grid) -> Result<()> {
        let (t, mut guesses) = (self.t, vec![sides, [sides[1], sides[0]]]);
        for (m, c) in
            rest.cells[0].0.iter().filter(|term| rest.cells.len() == 1 && term.0.degree() == 1)
        {
            let Some(letter) = m.word.first() else { continue };
            let mut g = rest.cells[0].scaled(&c.reciprocal().expect("no term is zero").negative());
            g.add(m.clone(), &Number::ONE);
            let (meaning, g) = (self.alphabet.letter(*letter), self.formula(&g, rest.sorts(0))?);
            guesses.extend([
                [meaning.formula, g],
                [self.alphabet.letter(meaning.turned).formula, t.transpose(g)?],
            ]);
        }
        for [p, g] in guesses {
            if let (Node::Pseudoinverse, f) = t.get(p)?
                && let Some(fact) = self.by_penrose(f[0], g)?
            {
                return self.learn(fact).map(drop);
            }
        }
        Ok(())
    }

    /// The fact pinv(f) = g, if g meets the four equations. It is the usual proof of uniqueness.
    fn by_penrose(&mut self, f: Id, g: Id) -> Result<Option<Fact>> {
        let (t, p, one) = (self.t, self.t.pinv(f)?, self.t.product(&[])?);
        let [fg, gf, fp, pf] = [[f, g], [g, f], [f, p], [p, f]].map(|pair| t.product(&pair));
        let (fg, gf, fp, pf, minus) = (fg?, gf?, fp?, pf?, t.number(Number::MINUS_ONE)?);
        let claims = [
            [t.product(&[f, g, f])?, f],
            [t.product(&[g, f, g])?, g],
            [t.transpose(fg)?, fg],
            [t.transpose(gf)?, gf],
        ];
        let mut of_g = Vec::new();
        for [left, right] in claims {
            let Some(fact) = self.by_squares(left, right)? else { return Ok(None) };
            of_g.push(fact);
        }
        let book = &mut self.notebook;
        let of_p = PENROSE.iter().map(|name| book.law(name, &[f])).collect::<Result<Vec<_>>>()?;
        let turned = |left, right| Multiple { transposed: true, ..multiple(left, of_g[0], right) };
        let left = vec![
            multiple(minus, of_p[2], one),
            turned(t.negative(t.transpose(p)?)?, one),
            multiple(one, of_p[2], t.transpose(fg)?),
            multiple(fp, of_g[2], one),
            multiple(one, of_p[0], g),
        ];
        let right = vec![
            multiple(minus, of_p[3], one),
            turned(minus, t.transpose(p)?),
            multiple(t.transpose(gf)?, of_p[3], one),
            multiple(one, of_g[3], pf),
            multiple(g, of_p[0], one),
        ];
        let (left, right) = (book.algebra(fp, fg, left)?, book.algebra(pf, gf, right)?);
        let terms = vec![
            book.times(-1, of_p[1])?,
            multiple(p, left, one),
            multiple(one, right, g),
            book.times(1, of_g[1])?,
        ];
        book.algebra(p, g, terms).map(Some)
    }

    /// The fact f = g: by the rules, or since the squares of the entries of f - g add up to zero.
    pub fn by_squares(&mut self, f: Id, g: Id) -> Result<Option<Fact>> {
        let rest = self.rest(f, g)?;
        for (k, cell) in rest.cells.iter().enumerate() {
            if self.tries_squares && (1..=LARGEST_SQUARED).contains(&cell.0.len()) {
                let h = self.formula(cell, rest.sorts(k).or(Some((UNIT, UNIT))))?;
                if !self.learn_by_squares(h)? {
                    break;
                }
            }
        }
        self.by_rules(f, g)
    }

    /// Learns that a sum of products u*u' has each u in its range: the projection p away from that
    /// range has p*[u1, u2, ...] = 0, as the squares of its entries add up to zero.
    pub fn learn_ranges(&mut self) -> Result<()> {
        let t = self.t;
        for f in self.pseudoinverted.clone() {
            let (grid, mut halves) = (self.expand(f)?, Vec::new());
            for (m, c) in grid.cells[0].0.iter().filter(|_| grid.cells.len() == 1) {
                let is_square = m.word.len() % 2 == 0
                    && m.scalars.is_empty()
                    && self.alphabet.turned_word(&m.word) == m.word;
                if is_square && !m.word.is_empty() && *c == Number::ONE {
                    halves.push(self.term_formula(c, &[], &m.word[..m.word.len() / 2])?);
                }
            }
            if halves.len() == grid.cells[0].0.len() && !halves.is_empty() {
                let row = t.make(Node::Block { cols: halves.len() as u32, rows: 1 }, &halves)?;
                self.learn_by_squares(t.difference(row, t.product(&[f, t.pinv(f)?, row])?)?)?;
            }
        }
        Ok(())
    }

    /// Learns h = 0, if the rules show tr(h'*h) = 0. Returns whether they do.
    fn learn_by_squares(&mut self, h: Id) -> Result<bool> {
        let t = self.t;
        let (squares, zero) = (t.tr(t.product(&[t.transpose(h)?, h])?)?, t.sum(&[])?);
        self.rest(squares, zero)?;
        let Some(equation) = self.by_rules(squares, zero)? else { return Ok(false) };
        let fact = self.notebook.step(Step::Squares { formula: h as u32, equation })?;
        self.learn(fact).and_then(|_| self.settle()).map(|()| true)
    }

    /// From a rule f*g = I with square f and g, learns g*f = I.
    pub fn learn_other_sides(&mut self) -> Result<()> {
        let (t, one) = (self.t, self.t.product(&[])?);
        for rule in Vec::from_iter(self.basis.rules.iter().copied()) {
            let (value, sorts) =
                (self.basis.relations[rule].value.clone(), self.basis.relations[rule].sorts);
            let m = self.basis.relations[rule].leading().clone();
            let Some((sort, _)) = sorts.filter(|_| m.scalars.is_empty() && value.0.len() <= 4)
            else {
                continue;
            };
            for (u, v) in (1..m.word.len()).map(|k| m.word.split_at(k)) {
                // u*v + a*u + b*v + c is (u + b)*(v + a) - (a*b - c).
                let of = |word: &[_]| {
                    value.0.get(&Monomial::new(word, &[])).cloned().unwrap_or_default()
                };
                let (a, b) = (of(u), if u == v { Number::ZERO } else { of(v) });
                let is_square =
                    self.alphabet.letter(v[0]).rows == sort && sorts == Some((sort, sort));
                let Some(scale) =
                    a.times(&b).plus(&of(&[]).negative()).reciprocal().filter(|_| is_square)
                else {
                    continue;
                };
                let [f, g] = [(u, b, scale), (v, a, Number::ONE)].map(|(word, constant, scale)| {
                    let mut factor = Polynomial::of(word, &[]);
                    factor.add(Monomial::default(), &constant);
                    self.formula(&factor.scaled(&scale), sorts)
                });
                let (f, g, eye) = (f?, g?, t.eye(&[sort])?);
                let (fg, gf) = (t.product(&[f, g])?, t.product(&[g, f])?);
                let Some(given) = self.by_rules(fg, eye)? else { continue };
                self.learn_unit([f, g])?;
                if self.by_rules(gf, eye)?.is_some() {
                    continue;
                }
                // As det(f)*det(g) = 1, the pseudoinverse of g is its inverse, and so is f.
                let (book, p, det_f) = (&mut self.notebook, t.pinv(g)?, t.det(f)?);
                let (same, split) = (
                    book.congruence(Node::Determinant, given)?,
                    book.law("determinant of product", &[f, g])?,
                );
                let unit = book.law("determinant of identity", &[g])?;
                let terms =
                    vec![book.times(1, same)?, book.times(-1, split)?, book.times(1, unit)?];
                let dets = book.algebra(t.product(&[det_f, t.det(g)?])?, one, terms)?;
                let gp = t.product(&[g, p])?;
                let terms = vec![
                    multiple(det_f, book.law("regular", &[g])?, one),
                    multiple(one, dets, t.difference(eye, gp)?),
                ];
                let inverse = book.algebra(gp, eye, terms)?;
                let terms =
                    vec![multiple(t.difference(eye, gf)?, inverse, one), multiple(g, given, p)];
                let fact = book.algebra(gf, eye, terms)?;
                self.learn(fact)?;
            }
        }
        Ok(())
    }

    /// Where logarithms should cancel, tries the equation between the products, and its square.
    pub fn cancel_logarithms(&mut self, p: &Polynomial) -> Result<()> {
        let mut groups = BTreeMap::<Monomial, Vec<(Factor, &Number)>>::new();
        for (m, c) in &p.0 {
            let Some(place) = m.scalars.iter().position(|s| is_of(Kind::Logarithm, *s)) else {
                continue;
            };
            let (mut others, mut rows) = (m.clone(), None);
            let log = self.alphabet.scalar(others.scalars.remove(place)) as u32;
            // A dimension is the trace of a `shape`.
            for place in (0..others.scalars.len()).filter(|k| is_of(Kind::Trace, m.scalars[k + 1]))
            {
                let eye = self.t.get(self.alphabet.scalar(others.scalars[place]))?.1[0];
                if matches!(self.t.get(eye)?.0, Node::Shape(_)) {
                    (rows, _) = (Some(eye as u32), others.scalars.remove(place));
                    break;
                }
            }
            groups.entry(others).or_default().push((Factor { log, rows }, c));
        }
        for group in groups.values() {
            let lcm = |a: BigInt, b: BigInt| &a / gcd(&a, &b) * b;
            let below = group.iter().map(|term| term.1.parts().1).fold(1.into(), lcm);
            let above = group.iter().fold(0.into(), |common, term| gcd(&common, &term.1.parts().0));
            for power in [1, 2] {
                let mut sides = [Vec::new(), Vec::new()];
                for (factor, c) in group {
                    let exponent = c.times(&Number::fraction(&(&below * power), &above)).parts().0;
                    let Some(count) =
                        exponent.abs().to_usize().filter(|count| *count <= MOST_LOGARITHMS)
                    else {
                        return Ok(());
                    };
                    sides[usize::from(exponent.is_negative())].extend(vec![factor.clone(); count]);
                }
                let [left, right] = sides;
                let (f, g) = (self.product_of(&left)?, self.product_of(&right)?);
                self.rest(f, g)?;
                if let Some(equation) = self.by_rules(f, g)? {
                    let fact = self.notebook.step(Step::Logarithm { left, right, equation })?;
                    self.learn(fact)?;
                    break;
                }
            }
        }
        Ok(())
    }

    fn product_of(&self, factors: &[Factor]) -> Result<Id> {
        let t = self.t;
        let factor = |Factor { log, rows }: &Factor| {
            let s = t.get(*log as Id)?.1[0];
            Ok(rows.map_or(Ok(s), |eye| t.det(t.product(&[s, eye as Id])?))?)
        };
        Ok(t.product(&factors.iter().map(factor).collect::<Result<Vec<_>>>()?)?)
    }
}
