//! Fills in the half of a symmetric or skew-symmetric matrix that a file leaves out.

use crate::draft::{Draft, Position};
use crate::error::{Outcome, fail};
use ncrank_certs::internal::Number;

pub struct Mirror {
    is_skew: bool,
    /// The variable, the position and the place in the text of each entry off the diagonal.
    given: Vec<(u32, Position, usize)>,
}

impl Mirror {
    pub fn new(is_skew: bool) -> Self {
        Self { is_skew, given: Vec::new() }
    }

    pub fn add(
        &mut self,
        draft: &mut Draft,
        (row, col): Position,
        variable: u32,
        value: Number,
        at: usize,
    ) -> Outcome<()> {
        if value == Number::ZERO {
            return Ok(());
        } else if row != col {
            self.given.push((variable, (row, col), at));
            let image = if self.is_skew { value.times(&Number::MINUS_ONE) } else { value.clone() };
            draft.add((col, row), variable, image);
        } else if self.is_skew {
            return fail(at, "a skew-symmetric matrix has only zeros on its diagonal");
        }
        draft.add((row, col), variable, value);
        Ok(())
    }

    /// A file that lists both halves would have its entries doubled, so it is refused.
    pub fn finish(self) -> Outcome<()> {
        let (mut upper, lower): (Vec<_>, Vec<_>) =
            self.given.into_iter().partition(|(_, (row, col), _)| row < col);
        if !lower.is_empty() {
            upper.sort_unstable();
        }
        for (variable, (row, col), at) in lower {
            if upper.binary_search_by_key(&(variable, (col, row)), |e| (e.0, e.1)).is_ok() {
                return fail(at, "this entry and its mirror image are both given: list one half");
            }
        }
        Ok(())
    }
}
