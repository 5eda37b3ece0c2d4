//! The block triangular form of a sparse pattern.

use super::matching::{self, Pattern};
use crate::error::Result;
use crate::tools::progress::Monitor;
use petgraph::{algo::kosaraju_scc, graph::DiGraph};

/// For each column, the number of its diagonal block in a block upper triangular form. Eliminating
/// the columns in this order keeps all fill within the rows of a block. Unmatched columns come last.
pub fn blocks(pattern: &Pattern, width: usize, monitor: &Monitor) -> Result<Vec<u32>> {
    let pairs = matching::maximum(pattern, monitor)?.pairs;
    let others =
        |&(row, column): &(u32, u32)| pattern.row(row).iter().map(move |other| (column, *other));
    let mut graph = DiGraph::<(), ()>::with_capacity(width, 0);
    (0..width).for_each(|_| _ = graph.add_node(()));
    graph.extend_with_edges(pairs.iter().flat_map(others).filter(|edge| edge.0 != edge.1));

    let mut numbers = vec![0; width];
    for (component, number) in kosaraju_scc(&graph).into_iter().rev().zip(1..) {
        component.into_iter().for_each(|column| numbers[column.index()] = number);
    }
    let mut blocks = vec![u32::MAX; width];
    pairs.iter().for_each(|(_, column)| blocks[*column as usize] = numbers[*column as usize]);
    Ok(blocks)
}
