//! The vertices of a polytope that is cut down from a simplex, exactly.

use super::sign;
use ncrank_certs::internal::Number;
use ncrank_formats::internal::{Vector, minus};
use num_bigint::Sign;
use std::collections::BTreeSet;

pub struct Vertex<T> {
    pub point: Vector,
    /// The inequalities that it meets with equality. The first are those of the simplex.
    tight: BTreeSet<usize>,
    /// What is known about it.
    pub note: Option<T>,
}

pub struct Polytope<T> {
    pub vertices: Vec<Vertex<T>>,
    /// The number of coordinates, and of all inequalities.
    length: usize,
    count: usize,
}

impl<T> Polytope<T> {
    /// The points with no negative coordinate between these points of the axes.
    pub fn simplex(intercepts: &[Number]) -> Self {
        let length = intercepts.len();
        let vertex = |axis: usize| Vertex {
            point: (0..length)
                .map(|j| if j == axis { intercepts[j].clone() } else { Number::ZERO })
                .collect(),
            tight: (0..length).filter(|j| *j != axis).collect(),
            note: None,
        };
        Self { vertices: (0..length).map(vertex).collect(), length, count: length }
    }

    /// Keeps the part where an affine function is not negative: one step of the double description method.
    pub fn cut(&mut self, slack: impl Fn(&[Number]) -> Number) {
        let slacks: Vec<_> = self.vertices.iter().map(|vertex| slack(&vertex.point)).collect();
        let with_sign = |wanted| -> Vec<_> {
            (0..slacks.len()).filter(|v| sign(&slacks[*v]) == wanted).collect()
        };
        let (outside, mut new) = (with_sign(Sign::Minus), Vec::new());
        for (a, b) in
            with_sign(Sign::Plus).into_iter().flat_map(|a| outside.iter().map(move |b| (a, *b)))
        {
            let mut tight = &self.vertices[a].tight & &self.vertices[b].tight;
            // Two vertices span an edge if the least face that holds both has no third.
            let is_edge = tight.len() + 2 >= self.length
                && self
                    .vertices
                    .iter()
                    .filter(|vertex| vertex.tight.is_superset(&tight))
                    .nth(2)
                    .is_none();
            if is_edge {
                let share = slacks[a]
                    .times(&minus(&slacks[a], &slacks[b]).reciprocal().expect("the signs differ"));
                let ends = self.vertices[a].point.iter().zip(&self.vertices[b].point);
                tight.insert(self.count);
                new.push(Vertex {
                    point: ends.map(|(x, y)| x.plus(&share.times(&minus(y, x)))).collect(),
                    tight,
                    note: None,
                });
            }
        }
        for (mut vertex, slack) in
            self.vertices.drain(..).zip(&slacks).filter(|pair| sign(pair.1) != Sign::Minus)
        {
            vertex.tight.extend((*slack == Number::ZERO).then_some(self.count));
            new.push(vertex);
        }
        (self.vertices, self.count) = (new, self.count + 1);
    }

    /// For each cut, false if the others imply it. A cut stays if it holds with equality everywhere, or is
    /// the first to give a facet. All stay if nothing is left.
    pub fn needed_cuts(&self) -> Vec<bool> {
        let all = self.vertices.len();
        let face = |cut: usize| -> BTreeSet<_> {
            (0..all).filter(|v| self.vertices[*v].tight.contains(&cut)).collect()
        };
        let faces: Vec<_> = (0..self.count).map(face).collect();
        let is_needed = |cut: usize| {
            let covers = |other: usize| {
                faces[other].len() < all
                    && faces[other].is_superset(&faces[cut])
                    && (other < cut || faces[other] != faces[cut])
            };
            faces[cut].len() == all || !faces[cut].is_empty() && !(0..self.count).any(covers)
        };
        (self.length..self.count).map(is_needed).collect()
    }
}
