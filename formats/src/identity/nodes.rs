//! Makes the statement of a typed equation, with each 1 x 1 factor in a place where it fits.

use super::dimensions::{Dimension, ONE};
use super::syntax::{Declaration, MOST_DEPTH};
use super::typing::{Shape, Term, Typing, Value};
use crate::decimal;
use crate::error::{Blame, Outcome, fail};
use ncrank_certs::Statement;
use ncrank_certs::internal::{self, Builder, Declarations, Declared, Node, Number, Product};
use std::collections::{BTreeMap, BTreeSet};

/// Moving a factor into definitions copies them, which must not go on without end.
const MOST_COPIED_NODES: usize = 1 << 21;

/// One expression in postfix order.
type Nodes = Vec<Node>;

struct Writer<'a, 'b> {
    typing: &'a mut Typing<'b>,
    builder: Builder,
    declared: Declarations,
    definitions: &'a [Value],
    /// For each definition.
    is_shaped: Vec<bool>,
    /// Whether a 1 x 1 factor is put in a trace. Otherwise it is moved, as format 2 needs it.
    takes_traces: bool,
    lacks_a_place: bool,
    copied: usize,
    depth: usize,
    at: usize,
}

/// `None` if it may take no traces, and a 1 x 1 factor has no place.
pub fn statement(
    mut typing: Typing,
    declarations: &BTreeMap<String, Declaration>,
    builder: Builder,
    takes_traces: bool,
) -> Outcome<Option<Statement>> {
    let (definitions, sides) =
        (std::mem::take(&mut typing.definitions), std::mem::take(&mut typing.sides));
    let (script, declared, at) =
        (typing.script, Declarations::default(), sides[sides.len() - 1][0].at);
    let mut writer = Writer {
        typing: &mut typing,
        builder,
        declared,
        definitions: &definitions,
        is_shaped: Vec::new(),
        takes_traces,
        lacks_a_place: false,
        copied: 0,
        depth: 0,
        at,
    };
    for definition in &definitions {
        writer.is_shaped.push(writer.is_shaped(definition));
    }
    let mut equations = Vec::new();
    for [left, right] in &sides {
        equations.push(
            [writer.term(left, false)?, writer.term(right, false)?, vec![Node::Equals]].concat(),
        );
    }
    // A definition into which a factor was moved has been copied, and may no longer be named.
    let named = |nodes: &Nodes| -> Vec<_> {
        nodes
            .iter()
            .filter_map(|node| if let Node::Defined(i) = node { Some(*i) } else { None })
            .collect()
    };
    let (mut waiting, mut written) =
        (BTreeSet::from_iter(equations.iter().flat_map(named)), BTreeMap::new());
    while let Some(index) = waiting.pop_last() {
        let nodes = writer.write(&definitions[index as usize])?;
        waiting.extend(named(&nodes));
        written.insert(index, nodes);
    }
    let numbers: BTreeMap<_, _> = written.keys().copied().zip(0..).collect();
    for node in written.values_mut().chain(&mut equations).flatten() {
        if let Node::Defined(index) = node {
            *index = numbers[index];
        }
    }
    let Writer { mut builder, mut declared, lacks_a_place: false, .. } = writer else {
        return Ok(None);
    };
    let identity = equations.pop().expect("there is a claim");
    declared.assumptions = equations;
    for (name, Declaration { shape, is_symmetric, .. }) in declarations {
        let [rows, cols] = shape
            .clone()
            .map(<[String; 2]>::from)
            .expect("all shapes are known")
            .map(|name| declared.sort(&name));
        if !declared.declare(name, Declared { rows, cols, symmetric: *is_symmetric })
            && script.is_shaped
        {
            return fail(at, "`I` is the identity matrix, of whatever size fits");
        }
    }
    for (index, nodes) in written {
        declared.define(&script.definitions[index as usize].0, nodes);
    }
    // Only format 1 can have a variable `I`.
    builder.declarations =
        (!declarations.contains_key("I") || !numbers.is_empty()).then_some(declared);
    builder.entry(0, 0, &identity).blame(at)?;
    builder.finish(1, 1).blame(at).map(Some)
}

impl Writer<'_, '_> {
    /// Whether the statement has a matrix here. To it, `I` and `0` are numbers.
    fn is_shaped(&self, value: &Value) -> bool {
        match &value.term {
            Term::Variable(_) => value.shape.is_some(),
            Term::Number(_) | Term::Identity | Term::Zero => false,
            Term::Defined(index) => self.is_shaped[*index],
            Term::Sum(terms) => terms.iter().any(|term| self.is_shaped(&term.1)),
            Term::Product { factors, loose } => {
                !loose.is_empty() && !self.takes_traces
                    || factors.iter().any(|factor| self.is_shaped(factor))
            }
            Term::Inverse(inner) | Term::Transpose(inner) | Term::Power(inner, _) => {
                self.is_shaped(inner)
            }
            Term::Block(..) => true,
            Term::Apply(..) | Term::Derivative(..) => value.shape.is_some(),
        }
    }

    /// A value in a place where a bare `0` fits. A product takes the sign into its number.
    fn term(&mut self, value: &Value, is_negative: bool) -> Outcome<Nodes> {
        let factors = match &value.term {
            Term::Zero => vec![vec![Node::Number(Number::ZERO)]],
            Term::Product { factors, loose } if self.takes_traces => {
                let mut traces = Vec::new();
                for factor in loose {
                    // A divisor is a scalar already, so that it is `1/tr(s)`.
                    traces.push(match &factor.term {
                        Term::Inverse(inner) => {
                            [self.matrix(inner)?, vec![Node::Trace, Node::Inverse]].concat()
                        }
                        _ => [self.matrix(factor)?, vec![Node::Trace]].concat(),
                    });
                }
                [traces, self.all(factors)?].concat()
            }
            Term::Product { factors, loose } => {
                let moved = self.all(loose)?;
                let factors = self.factors(factors, &moved)?;
                self.lacks_a_place |= factors.is_none();
                factors.unwrap_or(moved)
            }
            _ => vec![self.write(value)?],
        };
        self.product(factors, is_negative)
    }

    fn product(&self, factors: Vec<Nodes>, is_negative: bool) -> Outcome<Nodes> {
        let (mut nodes, mut product) = (Vec::new(), Product::EMPTY);
        let sign = is_negative.then(|| vec![Node::Number(Number::MINUS_ONE)]);
        for factor in sign.into_iter().chain(factors) {
            nodes.extend(factor);
            self.builder.end_factor(&mut nodes, &mut product).blame(self.at)?;
        }
        product.end(&mut nodes);
        Ok(nodes)
    }

    fn sum(&self, terms: Vec<Nodes>) -> Outcome<Nodes> {
        let mut nodes = terms.concat();
        self.builder.end_sum(&mut nodes, terms.len() as u32).blame(self.at).map(|()| nodes)
    }

    /// A value that can stand as a factor.
    fn write(&mut self, value: &Value) -> Outcome<Nodes> {
        let mut nodes = match &value.term {
            Term::Number(text) => {
                let number = decimal::number(text, &self.builder.meter);
                vec![Node::Number(
                    number.and_then(|number| self.builder.checked(number)).blame(value.at)?,
                )]
            }
            Term::Variable(name) => vec![Node::Variable(self.builder.variable(name))],
            Term::Identity => vec![Node::Number(Number::ONE)],
            Term::Zero => self.zero(value.shape.expect("a zero is a matrix")),
            Term::Defined(index) => vec![Node::Defined(*index as u32)],
            Term::Sum(terms) => {
                let terms = terms
                    .iter()
                    .map(|(sign, term)| self.term(term, *sign))
                    .collect::<Outcome<_>>()?;
                self.sum(terms)?
            }
            Term::Product { .. } => self.term(value, false)?,
            Term::Apply(node, inner) => [self.matrix(inner)?, vec![node.clone()]].concat(),
            Term::Derivative(operands, by) => {
                let (x, operands) = (
                    self.builder.variable(by),
                    operands.iter().map(|operand| self.matrix(operand)),
                );
                let operands = operands.collect::<Outcome<Vec<_>>>()?;
                let node =
                    if operands.len() == 1 { Node::Gradient(x) } else { Node::Derivative(x) };
                [operands.concat(), vec![node]].concat()
            }
            Term::Inverse(inner) | Term::Transpose(inner) | Term::Power(inner, _) => {
                self.write(inner)?
            }
            Term::Block(cells, lists) => {
                let written =
                    cells.iter().map(|cell| self.term(cell, false)).collect::<Outcome<_>>()?;
                self.block(cells, lists, written)
            }
        };
        let is_square =
            |(rows, cols)| self.typing.dimensions.parts(rows) == self.typing.dimensions.parts(cols);
        match &value.term {
            Term::Inverse(_) => self.builder.invert(&mut nodes).blame(value.at)?,
            Term::Power(_, exponent) => {
                self.builder.raise(&mut nodes, *exponent).blame(value.at)?
            }
            Term::Transpose(inner)
                if self.is_shaped(inner) || !inner.shape.is_none_or(is_square) =>
            {
                nodes.push(Node::Transpose)
            }
            _ => {}
        }
        Ok(nodes)
    }

    /// A value that shows its shape, even if it is made of `I` and scalars.
    fn matrix(&mut self, value: &Value) -> Outcome<Nodes> {
        let mut nodes = self.write(value)?;
        let hidden =
            value.shape.filter(|_| !self.is_shaped(value) && !matches!(value.term, Term::Zero));
        nodes.extend(hidden.map(|shape| self.shape(shape)));
        Ok(nodes)
    }

    fn all(&mut self, values: &[Value]) -> Outcome<Vec<Nodes>> {
        values.iter().map(|value| self.write(value)).collect()
    }

    fn shape(&mut self, (rows, cols): Shape) -> Node {
        self.typing.name_open_parts(&[rows, cols]);
        let [rows, cols] = [rows, cols].map(|whole| {
            self.typing
                .dimensions
                .text(whole)
                .split(" + ")
                .map(|name| self.declared.sort(name))
                .collect()
        });
        Node::Shape(Box::new(internal::Shape { rows, cols }))
    }

    fn zero(&mut self, shape: Shape) -> Nodes {
        vec![Node::Number(Number::ZERO), self.shape(shape)]
    }

    /// Every row and every column needs one cell that shows its dimension.
    fn block(
        &mut self,
        cells: &[Value],
        [heights, widths]: &[Vec<Dimension>; 2],
        mut written: Vec<Nodes>,
    ) -> Nodes {
        let place = |index: usize| (index / widths.len(), index % widths.len());
        let (mut rows, mut cols) = (BTreeSet::new(), BTreeSet::new());
        for (index, cell) in cells.iter().enumerate() {
            let (row, col) = place(index);
            if self.is_shaped(cell) {
                _ = (rows.insert(row), cols.insert(col));
            } else if cell.shape.is_none() {
                // A number whose size nothing else gives is 1 x 1.
                self.typing.dimensions.equate(heights[row], ONE);
            }
        }
        let mut order: Vec<_> = (0..cells.len()).collect();
        order.sort_by_key(|index| matches!(cells[*index].term, Term::Zero));
        for (index, (row, col)) in order.into_iter().map(|index| (index, place(index))) {
            if rows.insert(row) | cols.insert(col) {
                written[index].push(self.shape((heights[row], widths[col])));
            }
        }
        written.push(vec![Node::Block { rows: heights.len() as u32, cols: widths.len() as u32 }]);
        written.concat()
    }

    /// The factors with the `moved` ones among them. `None` if those have no place.
    fn factors(&mut self, factors: &[Value], moved: &[Nodes]) -> Outcome<Option<Vec<Nodes>>> {
        let mut written: Vec<_> =
            self.all(factors)?.into_iter().map(|factor| vec![factor]).collect();
        // A factor at the edge of one of these is a factor of the whole product.
        let is_one = |side: Dimension| self.typing.dimensions.is_one(side);
        let mut order: Vec<_> = factors.iter().enumerate().filter(|_| !moved.is_empty()).collect();
        order.sort_by_key(|(_, factor)| {
            !factor.shape.is_some_and(|(rows, cols)| is_one(rows) || is_one(cols))
        });
        for (index, factor) in order {
            if let Some(scaled) = self.scaled(factor, moved)? {
                written[index] = scaled;
                return Ok(Some(written.concat()));
            }
        }
        Ok(moved.is_empty().then(|| written.concat()))
    }

    /// The value times the `moved` factors, as a factor or several. `None` if they have no place.
    fn scaled(&mut self, value: &Value, moved: &[Nodes]) -> Outcome<Option<Vec<Nodes>>> {
        let Some((rows, cols)) = value.shape else { return Ok(None) };
        if self.typing.dimensions.is_one(cols) {
            return Ok(Some([&[self.write(value)?], moved].concat()));
        } else if self.typing.dimensions.is_one(rows) {
            return Ok(Some([moved, &[self.write(value)?]].concat()));
        } else if self.copied > MOST_COPIED_NODES || self.depth > MOST_DEPTH {
            return fail(value.at, "moving the 1 x 1 factors makes the identity too long");
        }
        self.depth += 1;
        let one = |nodes: Option<Outcome<Nodes>>| {
            nodes.map(|nodes| nodes.map(|nodes| vec![nodes])).transpose()
        };
        let factors = match &value.term {
            // A divisor of zero must still be defined.
            Term::Zero => {
                Some([&[self.zero((rows, ONE))], moved, &[self.zero((ONE, cols))]].concat())
            }
            Term::Defined(index) => self.scaled(&self.definitions[*index], moved)?,
            Term::Sum(terms) => one(self
                .each_scaled(terms.iter().map(|(sign, term)| (*sign, term)), moved)?
                .map(|terms| self.sum(terms)))?,
            Term::Product { factors, loose } => {
                let moved = [self.all(loose)?, moved.to_vec()].concat();
                one(self.factors(factors, &moved)?.map(|factors| self.product(factors, false)))?
            }
            Term::Transpose(inner) => {
                let turned = |nodes: Nodes| [nodes, vec![Node::Transpose]].concat();
                let moved = [turned(self.product(moved.to_vec(), false)?)];
                one(self
                    .scaled(inner, &moved)?
                    .map(|factors| self.product(factors, false).map(turned)))?
            }
            Term::Block(cells, lists) => {
                let written = self.each_scaled(cells.iter().map(|cell| (false, cell)), moved)?;
                written.map(|written| vec![self.block(cells, lists, written)])
            }
            _ => None,
        };
        self.depth -= 1;
        self.copied += factors.iter().flatten().map(Vec::len).sum::<usize>().max(10);
        Ok(factors)
    }

    fn each_scaled<'v>(
        &mut self,
        terms: impl Iterator<Item = (bool, &'v Value)>,
        moved: &[Nodes],
    ) -> Outcome<Option<Vec<Nodes>>> {
        terms
            .map(|(sign, term)| {
                self.scaled(term, moved)?.map(|factors| self.product(factors, sign)).transpose()
            })
            .collect()
    }
}
