//! What the search says about its sizes, and why it found no verdict, in the user's names.

use super::Search;
use crate::error::{Error, Result};
use crate::questions::identity::cone::{Cut, nearest};
use crate::questions::inverses::inverted_operands;
use ncrank_certs::internal::{expression_text, written_out};

impl Search<'_> {
    /// Why the cuts leave no sizes.
    pub(super) fn no_sizes(&self, last_singular: usize) -> Result<Error> {
        let Some(Cut { form, .. }) = self.differing.last().filter(|_| {
            matches!(nearest(&self.domain, &vec![1; self.pencil.sorts()], false), Ok(Some(_)))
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
        let nodes = written_out(&self.statement.parts().formulas[0].nodes, self.statement);
        let operands = inverted_operands(&nodes, &mut 0);
        let operand = operands.iter().find(|operand| operand.0 == group);
        expression_text(operand.map_or(&nodes, |operand| operand.1), self.statement)
    }

    fn name(&self, sort: usize) -> &str {
        self.pencil.shapes.map_or("", |shapes| shapes.name(sort as u32))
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
