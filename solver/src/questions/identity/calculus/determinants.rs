//! Determinants are related by laws alone. A law brings new determinants, each of which is studied in
//! turn and tied to that of its operand's normal form. So to factor a matrix, name its factors.

use super::polynomial::{Grid, Letter, Monomial, Polynomial, without};
use super::prover::Prover;
use crate::error::Result;
use ncrank_certs::internal::calculus::{Id, Step};
use ncrank_certs::internal::{Node, Number, UNIT};
use num_traits::{One, Signed};
use std::collections::{BTreeMap, BTreeSet};

const PRODUCT: &str = "determinant of product";
const TRANSPOSE: &str = "determinant of transpose";

#[derive(Default)]
pub struct Determinants {
    /// The operands that were in normal form when they were studied.
    pub standard: BTreeSet<Id>,
    /// Those that no law simplifies, by their size. They wait for the moves that may not help.
    pub waiting: BTreeSet<(usize, Id)>,
    /// Pairs of matrices, or of scalars, whose product is the identity.
    pub units: Vec<[Id; 2]>,
}

impl Prover<'_> {
    pub fn study_determinant(&mut self, f: Id) -> Result<()> {
        let grid = self.expand(f)?;
        if grid.rows == [UNIT] {
            return self.learn_law("determinant of entry", &[f]).map(drop);
        } else if f < self.written.own {
            self.split_as_written(f)?;
        }
        if self.tie_to_normal_form(f)? {
            return Ok(());
        }
        self.determinants.standard.insert(f);
        if grid.is_zero() {
            return self.learn_law("regular", &[f]).map(drop);
        }
        let is_simplified = match &grid.cells[..] {
            [only] => self.simplify_cell(only, grid.rows[0])?,
            _ => self.simplify_blocks(f, &grid)?,
        };
        self.determinants.waiting.extend((!is_simplified).then_some((grid.size(), f)));
        Ok(())
    }

    /// Returns whether the operand has a normal form other than itself.
    pub fn tie_to_normal_form(&mut self, f: Id) -> Result<bool> {
        let normal = self.expand(f).and_then(|grid| self.normal(&grid))?;
        normal.cells.iter().try_for_each(|cell| self.cut(cell).map(drop))?;
        let g = self.grid_formula(&normal)?;
        let Some(same) = (f != g).then(|| self.by_rules(f, g)).transpose()?.flatten() else {
            return Ok(false);
        };
        let fact = self.notebook.congruence(Node::Determinant, same)?;
        self.learn(fact).map(|_| true)
    }

    /// Expanding would hide the factors of `(A + B)*(C + D)`.
    fn split_as_written(&mut self, f: Id) -> Result<()> {
        let t = self.t;
        let factors = match t.get(f)? {
            (Node::Product(_), factors) => factors,
            (Node::Scale(c), operand) => vec![t.number(c)?, operand[0]],
            (Node::Power(n @ 2..=64), operand) => operand.repeat(n as usize),
            (Node::Transpose, operand) => return self.learn_law(TRANSPOSE, &operand).map(drop),
            _ => return Ok(()),
        };
        let (mut before, mut start) = (t.eye_for(f)?, 0);
        for end in 1..=factors.len() {
            let part = t.product(&factors[start..end])?;
            let part = t.lists(part).map_or_else(
                || t.product(&[part, t.eye_for(t.transpose(before)?)?]),
                |_| Ok(part),
            )?;
            if t.det(part).is_ok() {
                self.learn_law(PRODUCT, &[before, part])?;

                (before, start) = (t.product(&[before, part])?, end);
            }
        }
        Ok(())
    }

    /// The operands of the statement's determinants.
    pub fn own_determinants(&self) -> Result<Vec<Id>> {
        let own = (0..self.written.own)
            .map(|e| self.t.get(e))
            .collect::<std::result::Result<Vec<_>, _>>()?;
        Ok(own
            .into_iter()
            .filter(|(node, _)| *node == Node::Determinant)
            .map(|(_, f)| f[0])
            .collect())
    }

    /// The product of two of those may be a third, which shows no factors once it is expanded.
    pub fn multiply_determinants(&mut self) -> Result<()> {
        let own = self.own_determinants()?;
        for pair in own.iter().flat_map(|f| own.iter().map(move |g| [*f, *g])) {
            if self.t.product(&pair).is_ok() {
                self.learn_law(PRODUCT, &pair)?;
            }
        }
        Ok(())
    }

    /// Takes out a scalar factor, or a square one at either end. Returns whether there was one.
    fn simplify_cell(&mut self, p: &Polynomial, sort: u32) -> Result<bool> {
        let (sorts, (lowest, c)) =
            (Some((sort, sort)), p.0.first_key_value().expect("it is not zero"));
        let shared = |common: Vec<_>, m: &Monomial| {
            without(&common, &Vec::from_iter(without(&common, &m.scalars))).collect()
        };
        let scalars: Vec<_> = p.0.keys().fold(lowest.scalars.clone(), shared);
        let is_bare = p.0.len() == 1 && lowest.word.is_empty();
        let content = match (&scalars[..], is_bare) {
            ([], true) => return self.simplify_number(c, sort).map(|()| true),
            ([_], true) if *c == Number::ONE => return Ok(false),
            ([first, ..], true) => Polynomial::of(&[], &[*first]),
            _ => Polynomial::term(Monomial::new(&[], &scalars), c.clone()),
        };
        let (common, c) = content.0.first_key_value().expect("it is not zero");
        let mut factors = None;
        if common.degree() > 0 || *c != Number::ONE {
            let divided = |m: &Monomial| {
                Some(Monomial {
                    word: m.word.clone(),
                    scalars: without(&m.scalars, &common.scalars).collect(),
                })
            };
            factors = Some([
                content.clone(),
                p.mapped(divided, &c.reciprocal().expect("it is not zero")),
            ]);
        }
        let is_square = |[left, right]: &[Polynomial; 2]| {
            let inner =
                left.0.keys().find_map(|m| m.word.last()).map(|x| self.alphabet.letter(*x).cols);
            inner == Some(sort) && !right.is_scalar()
        };
        let Some([left, right]) = factors.or_else(|| factorizations(p).into_iter().find(is_square))
        else {
            return Ok(false);
        };
        self.learn_law(PRODUCT, &[self.formula(&left, sorts)?, self.formula(&right, sorts)?])
            .map(|_| true)
    }

    /// The determinant of c*I, in those of small primes and -1.
    fn simplify_number(&mut self, c: &Number, sort: u32) -> Result<()> {
        let (top, bottom) = c.parts();
        let prime = (2..1000i64).find(|k| top.abs() > (*k).into() && (&top % k).bits() == 0);
        let factors = match prime {
            _ if *c == Number::ONE => {
                return self
                    .learn_law("determinant of identity", &[self.t.eye(&[sort])?])
                    .map(drop);
            }
            _ if !bottom.is_one() => [c.clone(), bottom.into()],
            _ if top.is_negative() => [Number::MINUS_ONE, c.clone()],
            Some(prime) => [Number::Small(prime, 1), (top / prime).into()],
            None => return Ok(()),
        };
        let [f, g] = factors
            .map(|c| self.formula(&Polynomial::term(Monomial::default(), c), Some((sort, sort))));
        self.learn_law(PRODUCT, &[f?, g?]).map(drop)
    }

    /// Uses zeros, pivots and commuting cells. Returns whether the matrix is triangular.
    fn simplify_blocks(&mut self, m: Id, grid: &Grid) -> Result<bool> {
        let cuts = (1..grid.rows.len())
            .filter(|k| grid.rows[..*k] == grid.cols[..*k] && grid.rows[*k..] == grid.cols[*k..]);
        let cuts: Vec<_> = cuts.map(|k| grid.quarters(k)).collect();
        if let Some([f, g, _, k]) = cuts.iter().find(|cut| cut[2].is_zero()) {
            let letters = [self.grid_formula(f)?, self.grid_formula(g)?, self.grid_formula(k)?];
            return self.learn_law("determinant of triangle", &letters).map(|_| true);
        } else if cuts.iter().any(|cut| cut[1].is_zero()) {
            return self.learn_law(TRANSPOSE, &[m]).map(|_| true);
        }
        let (t, zero) = (self.t, self.t.sum(&[])?);
        for cut in cuts {
            let cells =
                cut.iter().map(|part| self.grid_formula(part)).collect::<Result<Vec<_>>>()?;
            let [f, g, h, k] = [0, 1, 2, 3].map(|place| cells[place]);
            if let Some([inverse, scale]) = self.pivot(&cut[0])? {
                let below = t.negative(t.product(&[h, inverse])?)?;
                self.learn_law(
                    PRODUCT,
                    &[
                        t.four([t.eye_for(f)?, zero, below, t.product(&[scale, t.eye_for(k)?])?])?,
                        m,
                    ],
                )?;
            }
            if let Some([inverse, scale]) = self.pivot(&cut[3])? {
                let above = t.negative(t.product(&[g, inverse])?)?;
                self.learn_law(
                    PRODUCT,
                    &[
                        t.four([t.product(&[scale, t.eye_for(f)?])?, above, zero, t.eye_for(k)?])?,
                        m,
                    ],
                )?;
            }
            if cut[0].rows == cut[3].rows
                && let Some(equation) = self.by_rules(t.product(&[h, k])?, t.product(&[k, h])?)?
            {
                let formulas = cells.iter().map(|cell| *cell as u32).collect();
                let fact = self.notebook.step(Step::Commuting { equation, formulas })?;
                self.learn(fact)?;
            }
        }
        Ok(false)
    }

    /// A matrix F and a scalar s with F*f = f*F = s*I.
    fn pivot(&mut self, f: &Grid) -> Result<Option<[Id; 2]>> {
        let one = self.t.product(&[])?;
        for [g, inverse] in self.determinants.units.clone() {
            let known = self.expand(g).and_then(|known| self.normal(&known))?;
            if known == *f {
                return Ok(Some([inverse, one]));
            } else if known.map(|cell| cell.scaled(&Number::MINUS_ONE)) == *f {
                return Ok(Some([self.t.negative(inverse)?, one]));
            }
        }
        let s = &f.cells[0];
        let is_scalar = s.is_scalar() && !s.is_zero() && Grid::diagonal(&f.rows, &f.cols, s) == *f;
        is_scalar.then(|| Ok([one, self.formula(s, None)?])).transpose()
    }

    /// The moves that need not simplify: transposes, known inverses, swaps, and Sylvester's rotation.
    pub fn vary_determinant(&mut self, f: Id) -> Result<()> {
        let (t, grid) = (self.t, self.expand(f)?);
        self.learn_law(TRANSPOSE, &[f])?;
        for g in self.determinants.units.clone().into_iter().flatten() {
            let g = t.lists(g).map_or_else(|| t.product(&[g, t.eye_for(f)?]), |_| Ok(g))?;
            for pair in [[g, f], [f, g]] {
                let Ok(product) = t.product(&pair) else { continue };
                // The inverse must cancel somewhere, or there is no end.
                let expanded = self.expand(product)?;
                if self.normal(&expanded)? != *expanded {
                    self.learn_law(PRODUCT, &pair)?;
                }
            }
        }
        if let ([p], [sort]) = (&grid.cells[..], &grid.rows[..]) {
            return self.rotate_determinant(p, *sort);
        } else if let ([a, b], true) = (&grid.rows[..], grid.rows == grid.cols)
            && a == b
        {
            let (eye, zero) = (t.eye(&[*a])?, t.sum(&[])?);
            let swap = t.four([zero, eye, eye, zero])?;
            let (shear, back) =
                (t.four([eye, eye, zero, eye])?, t.four([eye, t.negative(eye)?, zero, eye])?);
            let sheared = [[shear, f], [t.product(&[shear, f])?, back]].into_iter().filter(|_| {
                grid.at(0, 1) == grid.at(1, 0)
                    && grid.at(0, 0) == grid.at(1, 1)
                    && !grid.at(0, 0).is_scalar()
            });
            for pair in [[swap, f], [f, swap], [shear, swap]].into_iter().chain(sheared) {
                self.learn_law(PRODUCT, &pair)?;
            }
            self.simplify_blocks(f, &grid)?;
        }
        Ok(())
    }

    /// For s*I + U*V, the two pivots of [[I, V], [-U, s*I]] give that and s*I + V*U.
    fn rotate_determinant(&mut self, p: &Polynomial, sort: u32) -> Result<()> {
        let part = |is_scalar| {
            p.mapped(|m| (m.word.is_empty() == is_scalar).then(|| m.clone()), &Number::ONE)
        };
        let (t, s, rest) = (self.t, part(true), part(false));
        if s.is_zero() || rest.is_zero() {
            return Ok(());
        }
        let mut ways: Vec<Vec<_>> =
            factorizations(&rest).into_iter().map(|pair| vec![pair]).collect();
        // Two products of a column and a row leave a 2 x 2 determinant of scalars.
        let mut columns = BTreeMap::<&[Letter], Polynomial>::new();
        for (Monomial { word, scalars }, c) in &rest.0 {
            let end = word
                .iter()
                .position(|x| self.alphabet.letter(*x).cols == UNIT)
                .map_or(0, |k| k + 1);
            columns.entry(&word[..end]).or_default().add(Monomial::new(&word[end..], scalars), c);
        }
        if columns.len() == 2 && !columns.contains_key(&[][..]) {
            ways.push(columns.into_iter().map(|(u, v)| [Polynomial::of(u, &[]), v]).collect());
        }
        for pairs in
            ways.into_iter().filter(|pairs| !pairs[0][0].is_scalar() && !pairs[0][1].is_scalar())
        {
            let inner = |u: &Polynomial| {
                u.0.keys()
                    .find_map(|m| m.word.last())
                    .map_or(sort, |x| self.alphabet.letter(*x).cols)
            };
            let list: Vec<_> = pairs.iter().map(|pair| inner(&pair[0])).chain([sort]).collect();
            let grid = Grid::new(&list, &list, |i, j| match (pairs.get(i), pairs.get(j)) {
                (None, None) => s.clone(),
                (None, Some([u, _])) => u.scaled(&Number::MINUS_ONE),
                (Some([_, v]), None) => v.clone(),
                _ if i == j => Polynomial::of(&[], &[]),
                _ => Polynomial::default(),
            });
            self.expand(t.det(self.grid_formula(&grid)?)?)?;
        }
        Ok(())
    }
}

/// The ways to write p as a word times a polynomial, or the other way round.
fn factorizations(p: &Polynomial) -> Vec<[Polynomial; 2]> {
    let (mut found, shortest) = (Vec::new(), p.0.keys().next().map_or(&[][..], |m| &m.word));
    for k in 1..=shortest.len() {
        let (prefix, suffix) = (&shortest[..k], &shortest[shortest.len() - k..]);
        let after = p.mapped(
            |m| Some(Monomial::new(m.word.strip_prefix(prefix)?, &m.scalars)),
            &Number::ONE,
        );
        let before = p.mapped(
            |m| Some(Monomial::new(m.word.strip_suffix(suffix)?, &m.scalars)),
            &Number::ONE,
        );
        found.extend((after.0.len() == p.0.len()).then(|| [Polynomial::of(prefix, &[]), after]));
        found.extend(
            (before.0.len() == p.0.len() && p.0.len() > 1)
                .then(|| [before, Polynomial::of(suffix, &[])]),
        );
    }
    found
}
