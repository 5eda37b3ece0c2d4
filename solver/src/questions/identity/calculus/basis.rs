//! Completes the known relations to a Gröbner basis, and remembers how each was derived.

use super::polynomial::{Grid, Letter, Monomial, Polynomial, Scalar, Sorts, merged, without};
use super::prover::Prover;
use super::steps::{Fact, multiple};
use crate::error::Result;
use ncrank_certs::internal::Number;
use ncrank_certs::internal::calculus::{Id, Multiple};
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap, HashMap, HashSet, VecDeque};
use std::rc::Rc;

/// c*left*relation*right.
#[derive(Clone)]
pub struct Use {
    pub c: Number,
    pub left: Monomial,
    pub relation: usize,
    pub right: Vec<Letter>,
}

impl Use {
    pub fn of(relation: usize, right: &[Letter]) -> Self {
        Self { c: Number::ONE, left: Monomial::default(), relation, right: right.into() }
    }
}

/// An origin names only earlier relations.
#[derive(Clone)]
pub enum Origin {
    Given(Fact),
    Sum(Vec<Use>),
    Transposed(usize),
    /// The trace of a relation times a word.
    Traced(usize, Vec<Letter>),
}

/// A polynomial that is zero at every admissible point.
pub struct Relation {
    pub value: Rc<Polynomial>,
    pub sorts: Sorts,
    pub origin: Origin,
    /// Whether it rewrites its leading monomial, whose coefficient is then 1.
    pub is_rule: bool,
}

impl Relation {
    pub fn leading(&self) -> &Monomial {
        self.value.0.keys().next_back().expect("no relation is zero")
    }
}

/// A relation is this multiple of a fact, or of its transpose. `None` if it needs no proof.
type Source = Option<(Number, Fact, bool)>;

#[derive(Default)]
pub struct Basis {
    pub relations: Vec<Relation>,
    pub rules: BTreeSet<usize>,
    by_letter: HashMap<Letter, Vec<usize>>,
    by_scalar: HashMap<Scalar, Vec<usize>>,
    /// Relations that wait to become rules.
    pub fresh: VecDeque<usize>,
    /// The degree, two rules, and where the leading word of the second starts in that of the first.
    overlaps: BinaryHeap<Reverse<(usize, usize, usize, usize)>>,
    given: HashSet<Id>,
    sources: HashMap<usize, Source>,
}

fn divides(a: &Monomial, b: &Monomial) -> bool {
    without(&a.scalars, &b.scalars).next().is_none()
        && (a.word.is_empty() || b.word.windows(a.word.len()).any(|part| part == a.word))
}

impl Basis {
    pub fn add(&mut self, value: Polynomial, sorts: Sorts, origin: Origin) {
        if !value.is_zero() {
            let sorts = sorts.filter(|_| !value.is_scalar());
            self.fresh.push_back(self.relations.len());
            self.relations.push(Relation { value: value.into(), sorts, origin, is_rule: false });
        }
    }

    pub fn is_complete(&self) -> bool {
        self.overlaps.is_empty()
    }

    /// A rule that applies, and where in the word.
    fn rule_for(&self, m: &Monomial) -> Option<(usize, usize)> {
        let scalar_rules =
            m.scalars.iter().filter_map(|s| self.by_scalar.get(s)).map(|rules| (rules, 0));
        let word_rules =
            m.word.iter().zip(0..).filter_map(|(x, at)| Some((self.by_letter.get(x)?, at)));
        let mut all = scalar_rules
            .chain(word_rules)
            .flat_map(|(rules, at)| rules.iter().map(move |r| (*r, at)));
        all.find(|(rule, at)| {
            let leading = self.relations[*rule].leading();
            m.word[*at..].starts_with(&leading.word)
                && without(&leading.scalars, &m.scalars).next().is_none()
        })
    }

    fn index_of(&mut self, rule: usize) -> &mut Vec<usize> {
        match self.relations[rule].leading() {
            Monomial { word, .. } if !word.is_empty() => self.by_letter.entry(word[0]).or_default(),
            Monomial { scalars, .. } => self.by_scalar.entry(scalars[0]).or_default(),
        }
    }

    fn note_overlaps(&mut self, a: usize, b: usize) {
        let (first, second) = (&self.relations[a], &self.relations[b]);
        let (u, v) = (first.leading(), second.leading());
        let more = without(&v.scalars, &u.scalars).count();
        let shares_scalars = more < v.scalars.len();
        let meets =
            first.sorts.zip(second.sorts).is_some_and(|(first, second)| first.1 == second.0);
        for at in 0..=u.word.len() {
            let is_overlap = match (u.word.len(), v.word.len()) {
                (0, 0) => shares_scalars && a < b,
                (0, _) => false,
                (_, 0) => shares_scalars && at == 0,
                (length, _) if at == length => shares_scalars && meets,
                _ => (a != b || at > 0) && u.word[at..].iter().zip(&v.word).all(|(x, y)| x == y),
            };
            let degree = u.word.len().max(at + v.word.len()) + u.scalars.len() + more;
            self.overlaps.extend(is_overlap.then_some(Reverse((degree, a, b, at))));
        }
    }
}

impl Prover<'_> {
    /// Takes the cells of a fact as relations. Returns whether it is new.
    pub fn learn(&mut self, fact: Fact) -> Result<bool> {
        let equation = self.notebook.equation(fact);
        if !self.basis.given.insert(equation) {
            return Ok(false);
        }
        let (grid, t) = (self.expand(equation)?, self.t);
        for (k, cell) in grid.cells.iter().enumerate().filter(|pair| !pair.1.is_zero()) {
            let (sorts, mut own) = (grid.sorts(k).filter(|_| !cell.is_scalar()), fact);
            if grid.cells.len() > 1 || sorts != grid.sorts(k) {
                let [left, right] =
                    self.selectors(&grid, k)?.map(|side| t.product(side.as_slice()));
                let terms = vec![multiple(left?, fact, right?)];
                own = self.notebook.algebra(self.formula(cell, sorts)?, t.sum(&[])?, terms)?;
            }
            self.basis.add(cell.clone(), sorts, Origin::Given(own));
        }
        Ok(true)
    }

    /// The normal form. What is subtracted on the way is added to `uses`.
    pub fn reduce(&mut self, mut p: Polynomial, uses: &mut Vec<Use>) -> Result<Polynomial> {
        let mut rest = Polynomial::default();
        while let Some((m, c)) = p.0.last_key_value() {
            let Some((relation, at)) = self.basis.rule_for(m) else {
                rest.0.extend(p.0.pop_last());
                continue;
            };
            let rule = &self.basis.relations[relation];
            let scalars = without(&m.scalars, &rule.leading().scalars).collect();
            let left = Monomial { word: m.word[..at].into(), scalars };
            let (c, right) = (c.clone(), m.word[at + rule.leading().word.len()..].to_vec());
            p.add_multiple(&c.negative(), &left, &rule.value, &right);
            let size = rule.value.size();
            self.afford(size + 8 * c.long_words().pow(3) as usize)?;
            uses.push(Use { c, left, relation, right });
        }
        Ok(rest)
    }

    pub fn normal(&mut self, grid: &Grid) -> Result<Grid> {
        let cells = grid.cells.iter().map(|cell| self.reduce(cell.clone(), &mut Vec::new()));
        Ok(Grid {
            cells: cells.collect::<Result<_>>()?,
            rows: grid.rows.clone(),
            cols: grid.cols.clone(),
        })
    }

    /// Makes a rule of what the other rules leave of this sum.
    pub fn make_rule(&mut self, mut uses: Vec<Use>, sorts: Sorts) -> Result<()> {
        let (mut sum, mut subtracted) = (Polynomial::default(), Vec::new());
        for Use { c, left, relation, right } in &uses {
            sum.add_multiple(c, left, &self.basis.relations[*relation].value, right);
        }
        let rest = self.reduce(sum, &mut subtracted)?;
        // From 1 = 0 anything follows, but then no point is admissible.
        let Some((leading, c)) = rest.0.last_key_value().filter(|term| term.0.degree() > 0) else {
            return Ok(());
        };
        let scale = c.reciprocal().expect("no term is zero");
        uses.extend(subtracted.into_iter().map(|x| Use { c: x.c.negative(), ..x }));
        uses.iter_mut().for_each(|x| x.c = x.c.times(&scale));
        self.keep(rest.size() + 4 * uses.len())?;

        let (new, basis) = (self.basis.relations.len(), &mut self.basis);
        let (value, sorts) = (Rc::new(rest.scaled(&scale)), sorts.filter(|_| !rest.is_scalar()));
        basis.relations.push(Relation {
            value: value.clone(),
            sorts,
            origin: Origin::Sum(uses),
            is_rule: true,
        });
        let before = basis.overlaps.len();
        for old in Vec::from_iter(basis.rules.iter().copied()) {
            if divides(leading, basis.relations[old].leading()) {
                basis.relations[old].is_rule = false;
                basis.rules.remove(&old);
                basis.index_of(old).retain(|rule| *rule != old);
                basis.fresh.push_back(old);
            } else {
                basis.note_overlaps(old, new);
                basis.note_overlaps(new, old);
            }
        }
        basis.note_overlaps(new, new);
        basis.rules.insert(new);
        basis.index_of(new).push(new);
        if let Some((rows, cols)) = sorts {
            basis.add(self.alphabet.turned(&value), Some((cols, rows)), Origin::Transposed(new));
        }
        self.afford(self.basis.rules.len())?;
        self.keep(self.basis.overlaps.len() - before)?;
        self.cut(&value).map(drop)
    }

    /// Resolves the overlap of the lowest degree, if there is one.
    pub fn resolve_overlap(&mut self) -> Result<()> {
        while let Some(Reverse((_, a, b, at))) = self.basis.overlaps.pop() {
            let (first, second) = (&self.basis.relations[a], &self.basis.relations[b]);
            if !first.is_rule || !second.is_rule {
                continue;
            }
            let (u, v) = (first.leading(), second.leading());
            let word = [&u.word, v.word.get(u.word.len() - at..).unwrap_or_default()].concat();
            let scalars = merged(&u.scalars, &Vec::from_iter(without(&v.scalars, &u.scalars)));
            let at_place = |c, relation, own: &Monomial, at: usize| {
                let left = Monomial {
                    word: word[..at].into(),
                    scalars: without(&scalars, &own.scalars).collect(),
                };
                Use { c, left, relation, right: word[at + own.word.len()..].into() }
            };
            let uses = vec![at_place(Number::ONE, a, u, 0), at_place(Number::MINUS_ONE, b, v, at)];
            let ends = word.first().zip(word.last());
            let sorts =
                ends.map(|(x, y)| (self.alphabet.letter(*x).rows, self.alphabet.letter(*y).cols));
            return self.make_rule(uses, sorts);
        }
        Ok(())
    }

    /// The fact f = g, if the rules show it.
    pub fn by_rules(&mut self, f: Id, g: Id) -> Result<Option<Fact>> {
        let (t, mut all_uses) = (self.t, Vec::new());
        let grid = self.expand(t.equals(f, g)?)?;
        for cell in &grid.cells {
            let mut uses = Vec::new();
            if !self.reduce(cell.clone(), &mut uses)?.is_zero() {
                return Ok(None);
            }
            all_uses.push(uses);
        }
        let mut terms = Vec::new();
        for (k, uses) in all_uses.iter().enumerate() {
            let [before, after] = self.selectors(&grid, k)?;
            for mut term in self.terms(uses)? {
                if let Some(before) = before {
                    term.left = t.product(&[t.transpose(before)?, term.left as Id])? as u32;
                }
                if let Some(after) = after {
                    term.right = t.product(&[term.right as Id, t.transpose(after)?])? as u32;
                }
                terms.push(term);
            }
        }
        self.notebook.algebra(f, g, terms).map(Some)
    }

    /// The terms of an algebra step for this sum. The relations in it get their steps now.
    pub fn terms(&mut self, uses: &[Use]) -> Result<Vec<Multiple>> {
        let (mut open, mut needed) =
            (BTreeSet::from_iter(uses.iter().map(|x| x.relation)), Vec::new());
        while let Some(relation) = open.pop_last() {
            if !self.basis.sources.contains_key(&relation) {
                needed.push(relation);
                match &self.basis.relations[relation].origin {
                    Origin::Given(_) => {}
                    Origin::Sum(uses) => open.extend(uses.iter().map(|x| x.relation)),
                    Origin::Transposed(other) | Origin::Traced(other, _) => _ = open.insert(*other),
                }
            }
        }
        for relation in needed.into_iter().rev() {
            let source = self.source(relation)?;
            self.basis.sources.insert(relation, source);
        }

        // Uses that differ only on the left make one term.
        let mut lefts = BTreeMap::<_, Polynomial>::new();
        for Use { c, left, relation, right } in uses {
            if let Some((factor, fact, transposed)) = &self.basis.sources[relation] {
                lefts
                    .entry((*fact, *transposed, right))
                    .or_default()
                    .add(left.clone(), &c.times(factor));
            }
        }
        let term = |((fact, transposed, right), left): ((Fact, bool, &Vec<Letter>), Polynomial)| {
            let right = self.term_formula(&Number::ONE, &[], right)?;
            Ok(Multiple { transposed, ..multiple(self.formula(&left, None)?, fact, right) })
        };
        lefts.into_iter().filter(|pair| !pair.1.is_zero()).map(term).collect()
    }

    fn source(&mut self, relation: usize) -> Result<Source> {
        let Relation { value, sorts, origin, .. } = &self.basis.relations[relation];
        let (value, sorts) = (value.clone(), *sorts);
        let fact = match origin.clone() {
            Origin::Given(fact) => fact,
            Origin::Transposed(other) => {
                return Ok(self.basis.sources[&other]
                    .clone()
                    .map(|(c, fact, transposed)| (c, fact, !transposed)));
            }
            Origin::Sum(uses) if uses.len() == 1 => {
                let source = self.basis.sources[&uses[0].relation].clone();
                return Ok(
                    source.map(|(c, fact, transposed)| (c.times(&uses[0].c), fact, transposed))
                );
            }
            Origin::Sum(uses) => {
                let terms = self.terms(&uses)?;
                self.notebook.algebra(self.formula(&value, sorts)?, self.t.sum(&[])?, terms)?
            }
            Origin::Traced(other, word) => self.traced_fact(other, &word)?,
        };
        let is_skipped = self.plan.skips_the_evident && self.notebook.is_evident(fact);
        Ok((!is_skipped).then_some((Number::ONE, fact, false)))
    }
}
