//! Dimensions that are not yet known, and the equations between them.

use std::collections::BTreeMap;

/// Definitions can double a block matrix on every line.
const MOST_PARTS: usize = 10_000;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Dimension(usize);

pub const ONE: Dimension = Dimension(0);

enum State {
    Named(String),
    /// A variable's dimension is whole. That of `I` or `0` may turn out to have parts.
    Open {
        is_whole: bool,
    },
    /// The sum of these, in this order.
    Parts(Vec<Dimension>),
}

pub struct Dimensions {
    states: Vec<State>,
    by_name: BTreeMap<String, Dimension>,
}

impl Dimensions {
    pub fn new() -> Self {
        Self { states: vec![State::Named("1".into())], by_name: [("1".into(), ONE)].into() }
    }

    fn add(&mut self, state: State) -> Dimension {
        self.states.push(state);
        Dimension(self.states.len() - 1)
    }

    pub fn named(&mut self, name: &str) -> Dimension {
        self.by_name.get(name).copied().unwrap_or_else(|| {
            let new = self.add(State::Named(name.into()));
            *self.by_name.entry(name.into()).or_insert(new)
        })
    }

    pub fn has_name(&self, name: &str) -> bool {
        self.by_name.contains_key(name)
    }

    pub fn open(&mut self, is_whole: bool) -> Dimension {
        self.add(State::Open { is_whole })
    }

    /// `None` if it has too many parts.
    pub fn sum(&mut self, parts: &[Dimension]) -> Option<Dimension> {
        let mut all = Vec::new();
        for part in parts {
            all.extend(self.parts(*part));
            (all.len() <= MOST_PARTS).then_some(())?;
        }
        Some(self.add(State::Parts(all)))
    }

    /// The named and open dimensions that this one consists of.
    pub fn parts(&self, whole: Dimension) -> Vec<Dimension> {
        let (mut parts, mut waiting) = (Vec::new(), vec![whole]);
        while let Some(next) = waiting.pop().filter(|_| parts.len() <= MOST_PARTS) {
            match &self.states[next.0] {
                State::Parts(inner) => waiting.extend(inner.iter().rev()),
                _ => parts.push(next),
            }
        }
        parts
    }

    pub fn is_one(&self, dimension: Dimension) -> bool {
        self.parts(dimension) == [ONE]
    }

    pub fn is_open(&self, part: Dimension) -> bool {
        matches!(self.states[part.0], State::Open { .. })
    }

    fn may_have_parts(&self, part: Dimension) -> bool {
        matches!(self.states[part.0], State::Open { is_whole: false })
    }

    /// Makes two dimensions equal, and returns whether they can be.
    pub fn equate(&mut self, a: Dimension, b: Dimension) -> bool {
        let (a, b) = (self.parts(a), self.parts(b));
        if a.len() == b.len() {
            return a.into_iter().zip(b).all(|(a, b)| self.equate_parts(a, b));
        }
        // One open part of the shorter list may take up the difference.
        let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
        let takes = |part: &Dimension| self.may_have_parts(*part) && !long.contains(part);
        let Some(index) = short.iter().position(takes) else { return false };
        let taken = index..=index + long.len() - short.len();
        let rest: Vec<_> = [&long[..index], &long[taken.end() + 1..]].concat();
        self.states[short[index].0] = State::Parts(long[taken].to_vec());
        let others = short[..index].iter().chain(&short[index + 1..]);
        others.zip(rest).all(|(a, b)| self.equate_parts(*a, b))
    }

    fn equate_parts(&mut self, a: Dimension, b: Dimension) -> bool {
        let (&[a], &[b]) = (&self.parts(a)[..], &self.parts(b)[..]) else {
            return self.parts(a) == self.parts(b);
        };
        // The one that says less gives way, and the newer one if both say as much.
        let knowledge = |part: &Dimension| {
            (!self.is_open(*part), !self.may_have_parts(*part), std::cmp::Reverse(*part))
        };
        let (weak, strong) = if knowledge(&a) < knowledge(&b) { (a, b) } else { (b, a) };
        let is_possible = a == b || self.is_open(weak);
        if a != b && is_possible {
            self.states[weak.0] = State::Parts(vec![strong]);
        }
        is_possible
    }

    /// As `m + n`, with `?` for what is open.
    pub fn text(&self, whole: Dimension) -> String {
        let name = |part: Dimension| match &self.states[part.0] {
            State::Named(name) => &**name,
            _ => "?",
        };
        self.parts(whole).into_iter().map(name).collect::<Vec<_>>().join(" + ")
    }
}
