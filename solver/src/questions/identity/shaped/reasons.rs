//! What the search says about its sizes, and why it found no verdict, in the user's names.

use super::Search;
use crate::error::{Error, Result};
use crate::questions::identity::cone::{Cut, nearest};
use ncrank_certs::Limits;
use ncrank_certs::internal::{Meter, Node, expression_text, typed_trees, write_out};

impl Search<'_> {
    /// Why the cuts leave no sizes.
    pub(super) fn no_sizes(&self, last_singular: usize) -> Result<Error> {
        let Some(Cut { form, .. }) = self.differing.last().filter(|_| {
            matches!(nearest(&self.domain, &vec![1; self.sorted.sorts()], false), Ok(Some(_)))
        }) else {
            return Ok(self.undefined(last_singular));
        };
        let side = |sign: i64| {
            let term = |(sort, factor): (usize, &i64)| match factor * sign {
                ..=0 => None,
                1 => Some(self.name(sort).to_owned()),
                factor => Some(format!("{factor}*{}", self.name(sort))),
            };
            form.iter().enumerate().filter_map(term).collect::<Vec<_>>().join(" + ")
        };
        Ok(Error::Undecided(format!(
            "the inverses exist only where {} = {}, and no proof was found that leaves these dimensions apart; give equal dimensions one name",
            side(1),
            side(-1)
        )))
    }

    pub(super) fn undefined(&self, group: usize) -> Error {
        Error::Undefined(self.inverted(group))
    }

    /// The text of what is inverted in a group.
    pub(super) fn inverted(&self, group: usize) -> String {
        let (parts, meter) = (self.statement.parts(), Meter::new(&Limits::none(), 0));
        let shapes = parts.shapes.as_deref().expect("the identity has shapes");
        let plain = ncrank_certs::internal::Shapes { definitions: Vec::new(), ..shapes.clone() };
        let nodes = write_out(&parts.formulas[0].nodes, &shapes.definitions, true);
        let tree = typed_trees(&nodes, &plain, &meter).expect("a statement has types").remove(0);
        let groups = |node: &Node| {
            if let Node::Product(n) = node {
                *n as usize - 1
            } else {
                usize::from(*node == Node::Inverse)
            }
        };
        let mut owners = nodes
            .iter()
            .enumerate()
            .flat_map(|(place, node)| std::iter::repeat_n(place, groups(node)));
        let place = owners.nth(group).unwrap_or(0);
        let first =
            std::iter::successors(Some(place), |place| tree[*place].operands.first().copied())
                .last()
                .unwrap_or(0);
        expression_text(&nodes[first..place], self.statement)
    }

    fn name(&self, sort: usize) -> &str {
        self.sorted.pencil.shapes.map_or("", |shapes| shapes.name(sort as u32))
    }

    pub(super) fn sizes_text(&self, sizes: &[usize]) -> String {
        let named = sizes
            .iter()
            .enumerate()
            .skip(1)
            .map(|(sort, size)| format!("{} = {size}", self.name(sort)));
        named.collect::<Vec<_>>().join(", ")
    }
}
