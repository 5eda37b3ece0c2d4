//! Spec 8.3: arithmetic on plain numbers is carried out, and the numbers in a product are gathered
//! in front of it. Each function works on the operands at the end of the nodes.

use crate::builder::Builder;
use crate::limits::Limit;
use crate::price;
use ncrank_kernel::numbers::Number;
use ncrank_kernel::statement::Node;

/// A term that is being read: this number times so many other factors.
pub struct Product {
    pub scale: Number,
    pub factors: u32,
}

impl Product {
    pub const EMPTY: Self = Self { scale: Number::ONE, factors: 0 };

    pub fn end(self, nodes: &mut Vec<Node>) {
        if self.factors > 1 {
            nodes.push(Node::Product(self.factors));
        }
        if self.factors == 0 {
            nodes.push(Node::Number(self.scale));
        } else if self.scale != Number::ONE {
            nodes.push(Node::Scale(self.scale));
        }
    }
}

pub(super) fn pop_number(nodes: &mut Vec<Node>) -> Option<Number> {
    match nodes.pop_if(|node| matches!(node, Node::Number(_))) {
        Some(Node::Number(number)) => Some(number),
        _ => None,
    }
}

impl Builder {
    /// The result of a computation, in the field and within the limits.
    pub fn checked(&self, number: Number) -> Result<Number, String> {
        self.meter.admit(&number)?;
        self.field.reduce(number)
    }

    #[inline]
    pub fn scale(&self, product: &mut Product, number: &Number) -> Result<(), String> {
        product.scale =
            self.field.reduce(self.meter.compute(number, Number::times, &product.scale)?)?;
        Ok(())
    }

    #[inline]
    pub fn end_factor(&self, nodes: &mut Vec<Node>, product: &mut Product) -> Result<(), String> {
        match pop_number(nodes) {
            Some(number) => self.scale(product, &number)?,
            None => product.factors += 1,
        }
        Ok(())
    }

    pub fn end_sum(&self, nodes: &mut Vec<Node>, count: u32) -> Result<(), String> {
        if nodes.iter().rev().take(count as usize).all(|node| matches!(node, Node::Number(_))) {
            let mut total = Number::ZERO;
            for _ in 0..count {
                let term = pop_number(nodes).expect("every term is a number");
                total = self.field.reduce(self.meter.compute(&total, Number::plus, &term)?)?;
            }
            nodes.push(Node::Number(total));
        } else if count > 1 {
            nodes.push(Node::Sum(count));
        }
        Ok(())
    }

    /// The inverse of the number 0 is kept as written, to be reported as undefined.
    pub fn invert(&self, nodes: &mut Vec<Node>) -> Result<(), String> {
        if let Some(Node::Number(number)) = nodes.last_mut()
            && let Some(reciprocal) = number.reciprocal()
        {
            *number = self.checked(reciprocal)?;
        } else {
            nodes.push(Node::Inverse);
        }
        Ok(())
    }

    pub fn raise(&self, nodes: &mut Vec<Node>, exponent: u32) -> Result<(), String> {
        match pop_number(nodes) {
            Some(base) => nodes.push(Node::Number(self.raised(&base, exponent)?)),
            None if exponent == 1 => {}
            None => nodes.push(Node::Power(exponent)),
        }
        Ok(())
    }

    /// A power of a fraction in lowest terms is in lowest terms, so over Q no gcd is needed.
    fn raised(&self, base: &Number, exponent: u32) -> Result<Number, String> {
        let (top, bottom) = base.parts();
        if let Some(prime) = self.field.prime() {
            self.meter.spend(1, price::POWER_MODULO)?;
            return Ok(top.modpow(&exponent.into(), &prime.into()).into());
        }
        let at_least = (top.bits().max(bottom.bits()) - 1).saturating_mul(exponent.into()) / 10 * 3;
        self.meter.allow(Limit::Digits, at_least)?;
        self.meter.spend(1, price::power(at_least.saturating_mul(2)))?;
        self.checked(Number::unreduced(top.pow(exponent), bottom.pow(exponent)))
    }
}
