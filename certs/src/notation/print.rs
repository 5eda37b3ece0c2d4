//! Writes a statement in the native notation, so that reading it gives the statement back.

use crate::formula::Node;
use crate::meter::Meter;
use crate::number::Number;
use crate::shapes::{Shapes, UNIT};
use crate::terms::Term;
use crate::typing::{Branch, tree, typed_trees};
use crate::{Field, Limits, Statement};
use std::{collections::BTreeMap, fmt};

impl fmt::Display for Statement {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parts = self.parts();
        if self.field() != Field::Q {
            writeln!(out, "field: {}", self.field())?;
        }
        declarations_text(self).iter().try_for_each(|line| writeln!(out, "{line}"))?;
        if self.is_identity() {
            return identity_text(self).iter().try_for_each(|line| writeln!(out, "{line}"));
        }
        let mut entries = BTreeMap::new();
        let terms: Vec<_> = parts.terms.iter().collect();
        for terms in terms.chunk_by(|a, b| (a.row, a.col) == (b.row, b.col)) {
            entries.insert(
                (terms[0].row, terms[0].col),
                linear_text(terms, self.variables(), self.field()),
            );
        }
        for formula in &parts.formulas {
            entries.insert((formula.row, formula.col), expression_text(&formula.nodes, self));
        }
        if u64::from(parts.rows) * u64::from(parts.cols) > 100.max(4 * entries.len() as u64) {
            writeln!(out, "size: {} x {}", parts.rows, parts.cols)?;
            for ((row, col), entry) in entries {
                writeln!(out, "({}, {}) = {entry}", row + 1, col + 1)?;
            }
        } else {
            for row in 0..parts.rows {
                let entry = |col| entries.get(&(row, col)).map_or("0", String::as_str);
                writeln!(out, "{}", (0..parts.cols).map(entry).collect::<Vec<_>>().join(", "))?;
            }
        }
        Ok(())
    }
}

/// The sum of some terms, with these names for the variables.
pub fn linear_text(terms: &[Term], names: &[String], field: Field) -> String {
    sum(terms.iter().map(|Term { variable, coefficient, .. }| match *variable as usize {
        0 => number(coefficient, field),
        variable => scaled(coefficient, &names[variable - 1], field),
    }))
}

/// How tightly a piece of text holds together. A looser operand needs parentheses.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Sum,
    Scaled,
    Product,
    Power,
    Atom,
}

/// The lines that give the weights, the sorts of the rows and columns, and the variables' shapes.
pub fn declarations_text(statement: &Statement) -> Vec<String> {
    let Some(shapes) = &statement.parts().shapes else { return Vec::new() };
    let mut lines = Vec::new();
    if !shapes.weights.is_empty() {
        let weights: Vec<_> = shapes
            .sorts
            .iter()
            .zip(&shapes.weights)
            .map(|(sort, weight)| format!("{sort} = {weight}"))
            .collect();
        lines.push(format!("weights: {}", weights.join(", ")));
        lines.extend(
            [("rows", &shapes.rows), ("cols", &shapes.cols)]
                .map(|(side, list)| format!("{side}: {}", sorts_text(list, shapes))),
        );
    }
    let declared: Vec<_> = statement.variables().iter().zip(&shapes.variables).collect();
    for alike in declared.chunk_by(|a, b| a.1 == b.1) {
        let (names, x) = (alike.iter().map(|pair| &**pair.0).collect::<Vec<_>>(), alike[0].1);
        let shape = format!(
            "{} x {}{}",
            shapes.name(x.rows),
            shapes.name(x.cols),
            if x.symmetric { " symmetric" } else { "" }
        );
        lines.push(format!(
            "{}: {}",
            names.join(", "),
            if x.is_scalar() { "scalar" } else { &shape }
        ));
    }
    if lines.is_empty() {
        lines.push("I: identity".into());
    }
    lines
}

fn sorts_text(sorts: &[u32], shapes: &Shapes) -> String {
    let run = |run: &[u32]| match run.len() {
        1 => shapes.name(run[0]).to_owned(),
        count => format!("{count}*{}", shapes.name(run[0])),
    };
    sorts.chunk_by(|a, b| a == b).map(run).collect::<Vec<_>>().join(" + ")
}

/// The definitions of an identity, and then the identity itself.
pub fn identity_text(statement: &Statement) -> Vec<String> {
    let nodes = &statement.parts().formulas[0].nodes;
    let Some(shapes) = &statement.parts().shapes else {
        return vec![expression_text(nodes, statement)];
    };
    let trees =
        typed_trees(nodes, shapes, &Meter::new(&Limits::none(), 0)).expect("a statement has types");
    let starts = shapes.definitions.iter().map(|definition| format!("{} := ", definition.name));
    starts
        .chain([String::new()])
        .zip(trees)
        .map(|(start, tree)| start + &tree_text(&tree, statement))
        .collect()
}

/// A well-formed expression, in the statement's variables.
pub fn expression_text(nodes: &[Node], statement: &Statement) -> String {
    tree_text(&tree(nodes.iter().cloned()), statement)
}

fn tree_text(tree: &[Branch], statement: &Statement) -> String {
    let mut stack: Vec<(String, Binding)> = Vec::new();
    let shapes = || statement.parts().shapes.as_ref().expect("only format 2 has this node");
    for Branch { node, operands: places, shape } in tree {
        let mut operands = stack.split_off(stack.len() - node.operands());
        // A scalar that stands for a matrix is shown as a multiple of I.
        let is_matrix = shape.as_ref().is_some_and(|(rows, cols)| {
            [rows, cols].iter().any(|list| list.iter().any(|sort| *sort != UNIT))
        });
        for (operand, place) in operands.iter_mut().zip(places) {
            if is_matrix && tree[*place].shape.is_none() && !matches!(node, Node::Product(_)) {
                *operand = match (&*operand.0, operand.1) {
                    ("0", _) => continue,
                    ("1", _) => ("I".into(), Binding::Atom),
                    ("-1", _) => ("-I".into(), Binding::Scaled),
                    (text, Binding::Sum) => (format!("({text})*I"), Binding::Scaled),
                    (text, _) => (format!("{text}*I"), Binding::Scaled),
                };
            }
        }
        let at_least = |needed: Binding| -> Vec<String> {
            let wrap = |(text, binding)| if binding < needed { format!("({text})") } else { text };
            operands.into_iter().map(wrap).collect()
        };
        stack.push(match node {
            Node::Number(value) => (number(value, statement.field()), Binding::Scaled),
            Node::Variable(i) => (statement.variables()[*i as usize - 1].clone(), Binding::Atom),
            Node::Defined(i) => (shapes().definitions[*i as usize].name.clone(), Binding::Atom),
            Node::Scale(scale) => {
                (scaled(scale, &at_least(Binding::Product)[0], statement.field()), Binding::Scaled)
            }
            Node::Sum(_) => (sum(at_least(Binding::Scaled).into_iter()), Binding::Sum),
            Node::Product(_) => (at_least(Binding::Power).join("*"), Binding::Product),
            Node::Power(k) => (format!("{}^{k}", at_least(Binding::Atom)[0]), Binding::Power),
            Node::Transpose => (format!("{}'", at_least(Binding::Atom)[0]), Binding::Atom),
            Node::Inverse => (format!("inv({})", at_least(Binding::Sum)[0]), Binding::Atom),
            Node::Equals => (at_least(Binding::Sum).join(" = "), Binding::Sum),
            Node::Block { cols, .. } => {
                let rows: Vec<_> = at_least(Binding::Sum)
                    .chunks(*cols as usize)
                    .map(|row| row.join(", "))
                    .collect();
                (format!("[[{}]]", rows.join("], [")), Binding::Atom)
            }
            Node::Shape(shape) => {
                let [rows, cols] =
                    [&shape.rows, &shape.cols].map(|list| sorts_text(list, shapes()));
                (format!("({} : {rows} x {cols})", at_least(Binding::Sum)[0]), Binding::Atom)
            }
        });
    }
    stack.remove(0).0
}

/// A residue above p/2 is shown as a negative number, as it was most likely written.
fn number(value: &Number, field: Field) -> String {
    match (value, field.prime()) {
        (&Number::Small(n, 1), Some(p)) if n as u64 > p / 2 => format!("-{}", p - n as u64),
        _ => value.to_string(),
    }
}

fn scaled(scale: &Number, text: &str, field: Field) -> String {
    match number(scale, field).as_str() {
        "1" => text.to_owned(),
        "-1" => format!("-{text}"),
        scale => format!("{scale}*{text}"),
    }
}

fn sum(mut terms: impl Iterator<Item = String>) -> String {
    let first = terms.next().unwrap_or_else(|| "0".into());
    terms.fold(first, |text, term| match term.strip_prefix('-') {
        Some(positive) => text + " - " + positive,
        None => text + " + " + &term,
    })
}
