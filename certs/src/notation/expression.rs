//! Spec 8.3: reads one expression into postfix nodes, without recursion. Arithmetic on plain
//! numbers is carried out, and the numbers in a product are gathered in front of it.

use super::scanner::Scanner;
use crate::builder::Builder;
use crate::formula::{Node, Shape};
use crate::limits::Limit;
use crate::names::{is_letter, is_name};
use crate::number::Number;
use crate::price;

pub(super) struct Parser<'a, 'b> {
    pub scanner: Scanner<'a>,
    pub builder: &'b mut Builder,
    pub nodes: Vec<Node>,
    /// Where the entry has a sign as in `x -y`, which other notations read as two entries.
    pub loose_sign: Option<usize>,
}

/// What a sum stands in.
#[derive(Clone, Copy, PartialEq)]
enum Bracket {
    Round,
    Inverse,
    /// So many cells of a block matrix are finished. The width is known after the first row.
    Block {
        cells: u32,
        width: Option<u32>,
    },
}

/// A sum that is being read: the whole expression, or the inside of brackets.
struct Sum {
    bracket: Bracket,
    finished_terms: u32,
    /// The current term is this number times so many other factors.
    scale: Number,
    factors: u32,
    /// The place of the `/` before the next factor, if there is one.
    slash: Option<usize>,
}

impl Sum {
    fn new(bracket: Bracket) -> Self {
        Self { bracket, finished_terms: 0, scale: Number::ONE, factors: 0, slash: None }
    }
}

impl Parser<'_, '_> {
    /// Appends one expression to the nodes, and stops at the first sign that cannot continue it.
    pub fn expression(&mut self) -> Result<(), String> {
        let (mut sum, mut outer) = (Sum::new(Bracket::Round), Vec::new());
        loop {
            while let Some(bracket) = self.operand(&mut sum)? {
                outer.push(std::mem::replace(&mut sum, Sum::new(bracket)));
                self.builder.meter.allow(Limit::Nesting, outer.len() as u64)?;
            }
            while !self.operator(&mut sum)? {
                self.end_sum(&sum)?;
                if let Some(next_cell) = self.close(sum.bracket, outer.is_empty())? {
                    sum = Sum::new(next_cell);
                    break;
                }
                let Some(enclosing) = outer.pop() else { return Ok(()) };
                sum = enclosing;
            }
        }
    }

    pub fn is_shaped(&self) -> bool {
        self.builder.declarations.is_some()
    }

    /// Reads the end of a bracket. In a block matrix, another cell may follow instead.
    fn close(&mut self, bracket: Bracket, is_outermost: bool) -> Result<Option<Bracket>, String> {
        match bracket {
            _ if is_outermost => {}
            Bracket::Block { cells, width } => {
                let cells = cells + 1;
                if width.is_none_or(|width| cells % width != 0) && self.scanner.accept(b',') {
                    return Ok(Some(Bracket::Block { cells, width }));
                }
                let cols = width.unwrap_or(cells);
                self.scanner.expect(if cells % cols == 0 { b']' } else { b',' })?;
                if self.scanner.accept(b',') {
                    return self
                        .scanner
                        .expect(b'[')
                        .map(|()| Some(Bracket::Block { cells, width: Some(cols) }));
                }
                self.scanner.expect(b']')?;
                self.nodes.push(Node::Block { cols, rows: cells / cols });
            }
            Bracket::Round if self.is_shaped() && self.scanner.accept(b':') => {
                let (rows, (), cols) = (self.sorts()?, self.times_sign()?, self.sorts()?);
                self.nodes.push(Node::Shape(Box::new(Shape { cols, rows })));
                self.scanner.expect(b')')?;
            }
            _ => self.scanner.expect(b')')?,
        }
        Ok(None)
    }

    /// Reads signs and then a number or a variable. At an opening bracket it returns which it was.
    fn operand(&mut self, sum: &mut Sum) -> Result<Option<Bracket>, String> {
        while let Some(sign @ (b'+' | b'-')) = self.scanner.peek() {
            self.scanner.at += 1;
            if sign == b'-' {
                sum.scale = self.product(&sum.scale, &Number::MINUS_ONE)?;
            }
        }
        let start = self.scanner.at;
        if let Some(b'0'..=b'9' | b'.') = self.scanner.peek() {
            let number = self.scanner.number(&self.builder.meter)?;
            let number = self.checked(number).or_else(|why| self.scanner.fail_at(start, why))?;
            if !self.scanner.rest().starts_with(|next| next == '(' || is_letter(next)) {
                self.nodes.push(Node::Number(number));
                return Ok(None);
            } else if sum.slash.is_some() {
                return self.scanner.fail_at(start, "`1/2x` is ambiguous: write `1/2*x` or `x/2`");
            }
            sum.scale = self.product(&sum.scale, &number)?;
        }
        match self.scanner.name() {
            Some("inv") => self.scanner.expect(b'(').map(|()| Some(Bracket::Inverse)),
            Some(name) if is_name(name) => {
                let node = match self
                    .builder
                    .declarations
                    .as_ref()
                    .map(|declared| declared.defined.get(name))
                {
                    Some(Some(definition)) => Node::Defined(*definition),
                    Some(None) if name == "I" => Node::Number(Number::ONE),
                    _ => Node::Variable(self.builder.variable(name)),
                };
                self.nodes.push(node);
                Ok(None)
            }
            Some(_) => self.scanner.fail_at(start, "a name may have at most 255 bytes"),
            None if self.scanner.accept(b'(') => Ok(Some(Bracket::Round)),
            None if self.is_shaped() && self.scanner.accept(b'[') => {
                self.scanner.expect(b'[').map(|()| Some(Bracket::Block { cells: 0, width: None }))
            }
            None => self.scanner.unexpected("a number, a variable or `(`"),
        }
    }

    /// Ends the factor on top of the nodes, and returns whether another operand follows.
    fn operator(&mut self, sum: &mut Sum) -> Result<bool, String> {
        self.transposes();
        if self.scanner.accept(b'^') {
            self.power()?;
            self.transposes();
        }
        self.end_factor(sum)?;
        let (next, at) = (self.scanner.peek(), self.scanner.at);
        if let Some(sign @ (b'*' | b'/')) = next {
            sum.slash = (sign == b'/').then_some(at);
            self.scanner.at += 1;
            return Ok(true);
        }
        self.end_term(sum);
        let more = matches!(next, Some(b'+' | b'-'));
        if more
            && let [b' ' | b'\t', _, b'!'..=u8::MAX, ..] = self.scanner.text.as_bytes()[at - 1..]
        {
            self.loose_sign = Some(at);
        }
        Ok(more)
    }

    fn transposes(&mut self) {
        while self.is_shaped() && self.scanner.accept(b'\'') {
            self.nodes.push(Node::Transpose);
        }
    }

    fn power(&mut self) -> Result<(), String> {
        let parenthesized = self.scanner.accept(b'(');
        if self.scanner.accept(b'-') {
            self.invert()?;
        }
        let exponent = self.scanner.count("a whole exponent")?;
        if parenthesized {
            self.scanner.expect(b')')?;
        }
        if let Some(base) = self.pop_number() {
            let power = self.raised(&base, exponent)?;
            self.nodes.push(Node::Number(power));
        } else if exponent != 1 {
            self.nodes.push(Node::Power(exponent));
        }
        Ok(())
    }

    /// The inverse of the number 0 is kept as written, to be reported as undefined.
    fn invert(&mut self) -> Result<(), String> {
        if let Some(Node::Number(number)) = self.nodes.last()
            && let Some(reciprocal) = number.reciprocal()
        {
            self.nodes.pop();
            self.nodes.push(Node::Number(self.checked(reciprocal)?));
        } else {
            self.nodes.push(Node::Inverse);
        }
        Ok(())
    }

    fn end_factor(&mut self, sum: &mut Sum) -> Result<(), String> {
        match (self.pop_number(), sum.slash.take()) {
            (None, None) => sum.factors += 1,
            (Some(number), None) => sum.scale = self.product(&sum.scale, &number)?,
            (None, Some(slash)) => {
                let hint = "division by a variable is ambiguous: write `x*inv(y)` or `inv(y)*x`";
                return self.scanner.fail_at(slash, hint);
            }
            (Some(divisor), Some(slash)) => {
                let Some(reciprocal) = divisor.reciprocal() else {
                    let fault = format!("the denominator is zero in {}", self.builder.field);
                    return self.scanner.fail_at(slash, fault);
                };
                sum.scale = self.product(&sum.scale, &reciprocal)?;
            }
        }
        Ok(())
    }

    fn end_term(&mut self, sum: &mut Sum) {
        let scale = std::mem::replace(&mut sum.scale, Number::ONE);
        if sum.factors > 1 {
            self.nodes.push(Node::Product(sum.factors));
        }
        if sum.factors == 0 {
            self.nodes.push(Node::Number(scale));
        } else if scale != Number::ONE {
            self.nodes.push(Node::Scale(scale));
        }
        (sum.factors, sum.finished_terms) = (0, sum.finished_terms + 1);
    }

    fn end_sum(&mut self, sum: &Sum) -> Result<(), String> {
        let count = sum.finished_terms;
        if self.nodes.iter().rev().take(count as usize).all(|node| matches!(node, Node::Number(_)))
        {
            let mut total = Number::ZERO;
            for _ in 0..count {
                let term = self.pop_number().expect("every term is a number");
                total = self.builder.field.reduce(self.builder.meter.sum(&total, &term)?)?;
            }
            self.nodes.push(Node::Number(total));
        } else if count > 1 {
            self.nodes.push(Node::Sum(count));
        }
        if sum.bracket == Bracket::Inverse { self.invert() } else { Ok(()) }
    }

    fn pop_number(&mut self) -> Option<Number> {
        match self.nodes.pop_if(|node| matches!(node, Node::Number(_))) {
            Some(Node::Number(number)) => Some(number),
            _ => None,
        }
    }

    /// The result of a computation, in the field and within the limits.
    fn checked(&self, number: Number) -> Result<Number, String> {
        self.builder.meter.admit(&number)?;
        self.builder.field.reduce(number)
    }

    #[inline]
    fn product(&self, a: &Number, b: &Number) -> Result<Number, String> {
        self.builder.field.reduce(self.builder.meter.product(a, b)?)
    }

    /// A power of a fraction in lowest terms is in lowest terms, so over Q no gcd is needed.
    fn raised(&self, base: &Number, exponent: u32) -> Result<Number, String> {
        let (top, bottom) = base.parts();
        if let Some(prime) = self.builder.field.prime() {
            self.builder.meter.spend(1, price::POWER_MODULO)?;
            return Ok(top.modpow(&exponent.into(), &prime.into()).into());
        }
        let at_least = (top.bits().max(bottom.bits()) - 1).saturating_mul(exponent.into()) / 10 * 3;
        self.builder.meter.allow(Limit::Digits, at_least)?;
        self.builder.meter.spend(1, price::power(at_least.saturating_mul(2)))?;
        self.checked(base.power(exponent))
    }
}
