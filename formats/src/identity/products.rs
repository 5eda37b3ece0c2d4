//! The shape of a product, in which a 1 x 1 factor or divisor may stand anywhere.

use super::dialects::Rules;
use super::dimensions::ONE;
use super::syntax::{Factor, Link};
use super::typing::{Shape, Term, Typing, Value};
use crate::error::{Outcome, fail};

/// Factors that match one after another. In `A*u'*v`, a second chain starts at `u'`.
struct Chain {
    start: usize,
    at: usize,
    shape: Shape,
}

impl Typing<'_> {
    pub fn product(&mut self, written: &[Factor], at: usize) -> Outcome<Value> {
        let (mut factors, mut loose, mut chains) = (Vec::new(), Vec::new(), Vec::<Chain>::new());
        for factor in written {
            let Some(mut value) = self.factor(factor, chains.is_empty())? else { continue };
            if let Some(shape) = value.shape.filter(|shape| !self.is_one_by_one(*shape)) {
                let Some(small) = self.extend(&mut chains, factor, shape, factors.len())? else {
                    factors.push(value);
                    continue;
                };
                let closed = factors.drain(small.start..).chain([value]).collect();
                let term = Term::Product { factors: closed, loose: Vec::new() };
                value = Value { shape: Some(small.shape), term, at: small.at };
            }
            let has_place =
                chains.last().is_some_and(|chain| self.dimensions.is_one(chain.shape.1));
            if value.shape.is_none() || has_place { factors.push(value) } else { loose.push(value) }
        }
        let shape = match &chains[..] {
            [first, second, ..] => {
                return self.mismatch(second.at, "the factors are", first.shape, second.shape);
            }
            [only] => Some(only.shape),
            [] => (!loose.is_empty()).then_some((ONE, ONE)),
        };
        if chains.is_empty() {
            factors.append(&mut loose);
        }
        Ok(Value { shape, term: Term::Product { factors, loose }, at })
    }

    /// Adds a matrix to the last chain, or starts one. Returns the chain if it is now 1 x 1.
    fn extend(
        &mut self,
        chains: &mut Vec<Chain>,
        factor: &Factor,
        shape: Shape,
        start: usize,
    ) -> Outcome<Option<Chain>> {
        if factor.link == Link::Scaled && !chains.is_empty() && self.small_places.is_some() {
            let Rules { product, title, .. } = self.script.rules;
            let advice = "if one side is a scalar, declare it as in `s: scalar`";
            return fail(
                factor.at,
                format!(
                    "an entrywise product cannot be decided, and that of matrices is `{product}` in {title}; {advice}"
                ),
            );
        }
        match chains.last_mut() {
            Some(last) if self.dimensions.equate(last.shape.1, shape.0) => last.shape.1 = shape.1,
            Some(last) if !self.dimensions.is_one(shape.0) => {
                return self.mismatch(factor.at, "the factors are", last.shape, shape);
            }
            _ => chains.push(Chain { start, at: factor.at, shape }),
        }
        Ok(chains.pop_if(|last| self.is_one_by_one(last.shape)))
    }

    /// A divisor becomes its inverse. `None` while it is not known whether it is 1 x 1.
    fn factor(
        &mut self,
        Factor { link, at, value }: &Factor,
        is_first: bool,
    ) -> Outcome<Option<Value>> {
        let value = self.value(value)?;
        if !link.divides() {
            return Ok(Some(value));
        } else if let Some(shape) = value.shape {
            self.require_square(shape, *at, "can be a divisor")?;
            match link {
                _ if self.may_be_small(shape, value.at) => {}
                Link::OverScalar => {
                    return fail(
                        *at,
                        "this division is entrywise, which cannot be decided; write an inverse",
                    );
                }
                _ if is_first || *link == Link::OverRight => {}
                Link::Over if self.script.is_shaped => {
                    self.warnings.push("`X/Y` is read as `X*inv(Y)`, as in MATLAB".into())
                }
                _ => {
                    return fail(
                        *at,
                        "division by a matrix is ambiguous: write `x*inv(y)` or `inv(y)*x`",
                    );
                }
            }
            if self.small_places.is_none() {
                return Ok(None);
            }
        }
        self.inverse(value, *at).map(Some)
    }
}
