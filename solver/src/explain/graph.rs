//! A matrix whose variables are the edges of a graph: its matching, and the cover that bounds it.

use super::Bounds;
use super::document::Block::{self, Heading, Paragraph};
use super::document::{counted, list};
use crate::error::Result;
use crate::tools::linalg::matching::{self, Matching};
use crate::tools::pencil::Pencil;
use crate::tools::progress::Monitor;
use std::collections::BTreeMap;

pub struct Graph {
    /// Of rows to columns.
    pub matching: Matching,
    /// Whether row i and column i are one vertex, as in a Tutte matrix.
    pub is_mirrored: bool,
    size: (usize, usize),
}

impl Graph {
    /// `None` unless each variable is alone in one entry or in two mirrored ones, and the largest
    /// matching is as large as the rank.
    pub fn of(pencil: &Pencil, rank: usize) -> Result<Option<Self>> {
        if pencil.shapes.is_some() || pencil.auxiliary > 0 {
            return Ok(None);
        }
        let mut places = vec![Vec::new(); pencil.variables + 1];
        let is_alone = pencil.terms.iter().is_sorted_by(|a, b| (a.row, a.col) < (b.row, b.col));
        pencil
            .terms
            .iter()
            .for_each(|term| places[term.variable as usize].push((term.row, term.col)));
        let is_pair =
            |places: &Vec<(u32, u32)>| matches!(places[..], [(i, j), other] if other == (j, i));
        let (constant, edges) = (&places[0], &places[1..]);
        let are_edges = !edges.is_empty() && edges.iter().all(|x| x.len() == 1 || is_pair(x));
        if !is_alone || !constant.is_empty() || !are_edges {
            return Ok(None);
        }
        let is_mirrored = pencil.rows == pencil.cols
            && edges.iter().any(is_pair)
            && edges.iter().all(|x| is_pair(x) || x[0].0 == x[0].1);
        let matching = matching::maximum(&pencil.pattern(|_| true), &Monitor::default())?;
        let size = (pencil.rows, pencil.cols);
        Ok((matching.pairs.len() == rank).then_some(Self { matching, is_mirrored, size }))
    }

    /// The rows and the columns of the cover, counted from 1.
    pub fn cover(&self) -> (Vec<u32>, Vec<u32>) {
        let others = |lines: &[u32], count| {
            (1..=count as u32).filter(|line| lines.binary_search(&(line - 1)).is_err()).collect()
        };
        (
            others(&self.matching.uncovered_rows, self.size.0),
            others(&self.matching.uncovered_columns, self.size.1),
        )
    }

    /// The edges of a fractional matching, counted from 1, each with its weight in halves.
    ///
    /// Read as arrows, the matched entries form paths and cycles. An odd cycle gets a half on each
    /// edge. The others have an even number of edges, as the matching is largest, and every second
    /// edge gets a whole.
    pub fn halves(&self) -> Vec<([u32; 2], u32)> {
        let mut next: BTreeMap<_, _> = self.matching.pairs.iter().copied().collect();
        let mut is_entered = vec![false; self.size.0];
        next.values().for_each(|vertex| is_entered[*vertex as usize] = true);
        let mut starts: Vec<_> = next.keys().copied().collect();
        starts.sort_by_key(|vertex| is_entered[*vertex as usize]);
        let mut weights = Vec::new();
        for mut vertex in starts {
            let walk: Vec<_> = std::iter::from_fn(|| {
                let to = next.remove(&vertex)?;
                let from = std::mem::replace(&mut vertex, to);
                Some([from.min(to) + 1, from.max(to) + 1])
            })
            .collect();
            let halves = 2 - walk.len() % 2;
            weights.extend(walk.into_iter().step_by(halves).map(|edge| (edge, halves as u32)));
        }
        weights.sort_unstable();
        weights
    }
}

impl Bounds<'_> {
    pub(super) fn graph_story(&self) -> Vec<Block> {
        let Some(graph) = &self.graph else { return Vec::new() };
        let paragraphs =
            if graph.is_mirrored { self.fractional(graph) } else { self.bipartite(graph) };
        [Heading("The graph".into())].into_iter().chain(paragraphs.map(Paragraph)).collect()
    }

    fn bipartite(&self, graph: &Graph) -> [String; 2] {
        let (rows, columns) = graph.cover();
        let numbers = |lines: Vec<u32>| list(lines.iter().map(u32::to_string).collect());
        let pairs = graph.matching.pairs.iter().map(|(i, j)| format!("$({}, {})$", i + 1, j + 1));
        [
            format!(
                "Each nonzero entry is an edge between its row and its column. No two of the following share a row or a \
                 column, so they are a matching of {}: {}.",
                counted(self.rank, "edge"),
                list(pairs.collect())
            ),
            format!(
                "No matching is larger, because as many rows and columns cover all nonzero entries. Rows of the cover: {}. \
                 Columns of the cover: {}.",
                numbers(rows),
                numbers(columns)
            ),
        ]
    }

    fn fractional(&self, graph: &Graph) -> [String; 2] {
        let ((rows, columns), mut cover) = (graph.cover(), BTreeMap::new());
        rows.into_iter().chain(columns).for_each(|vertex| *cover.entry(vertex).or_insert(0) += 1);
        let edges: Vec<_> =
            graph.halves().into_iter().map(|([i, j], w)| (format!("$({i}, {j})$"), w)).collect();
        let vertices: Vec<_> =
            cover.into_iter().map(|(vertex, w)| (vertex.to_string(), w)).collect();
        let total = if self.rank.is_multiple_of(2) {
            (self.rank / 2).to_string()
        } else {
            format!("{}/2", self.rank)
        };
        let loops = if self.pencil.terms.iter().any(|t| t.row == t.col) {
            " A loop counts twice at its vertex."
        } else {
            ""
        };
        [
            format!(
                "Each variable is an edge of a graph, whose vertices are the numbers of the rows. Give {}. The weights at each \
                 vertex add up to at most 1, so they are a fractional matching. Its total weight is ${total}$, which is half the \
                 rank.{loops}",
                weights(&edges, ["edge", "edges"])
            ),
            format!(
                "No fractional matching is larger, because the same total covers every edge: give {}. Then the two ends of each \
                 edge have at least the weight 1 together.",
                weights(&vertices, ["vertex", "vertices"])
            ),
        ]
    }
}

/// `the weight 1 to the edge (1, 2), and the weight 1/2 to ...`, from weights in halves.
fn weights(items: &[(String, u32)], [one, many]: [&str; 2]) -> String {
    let clause = |(halves, weight): (u32, &str)| {
        let names: Vec<_> =
            items.iter().filter(|item| item.1 == halves).map(|item| item.0.clone()).collect();
        let noun = if names.len() == 1 { one } else { many };
        (!names.is_empty()).then(|| format!("the weight ${weight}$ to the {noun} {}", list(names)))
    };
    [(2, "1"), (1, "1/2")].into_iter().filter_map(clause).collect::<Vec<_>>().join(", and ")
}
