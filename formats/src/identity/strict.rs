//! Writes a typed identity in the strict notation, with each 1 x 1 factor in a place where it fits.

use super::dimensions::{Dimension, ONE};
use super::inference::name_open_parts;
use super::syntax::{Declaration, MOST_DEPTH};
use super::typing::{Shape, Term, Typing, Value};
use crate::error::{Outcome, fail};
use std::collections::{BTreeMap, BTreeSet};

/// Moving a factor into definitions copies them, which must not go on without end.
const MOST_COPIED_BYTES: usize = 1 << 24;

pub fn text(
    typing: &mut Typing,
    declarations: &BTreeMap<String, Declaration>,
    sides: &[Value; 2],
) -> Outcome<String> {
    let (script, definitions) = (typing.script, std::mem::take(&mut typing.definitions));
    let mut lines = Vec::from_iter(script.field.iter().map(|name| format!("field: {name}")));
    for (name, Declaration { shape, is_symmetric }) in declarations {
        let (rows, cols) = shape.as_ref().expect("all shapes are known");
        lines.push(format!(
            "{name}: {rows} x {cols}{}",
            if *is_symmetric { " symmetric" } else { "" }
        ));
    }
    if declarations.is_empty() && script.definitions.is_empty() {
        lines.push("I: identity".into());
    }
    let mut writer =
        Writer { typing, definitions: &definitions, is_shaped: Vec::new(), copied: 0, depth: 0 };
    for definition in &definitions {
        let is_shaped = writer.is_shaped(definition);
        writer.is_shaped.push(is_shaped);
    }
    let identity = format!("{} = {}", writer.term(&sides[0])?, writer.term(&sides[1])?);
    // A definition into which a factor was moved has been copied, and may no longer be named.
    let words = |line: &str| {
        line.split(|sign: char| !sign.is_alphanumeric() && sign != '_')
            .map(String::from)
            .collect::<Vec<_>>()
    };
    let (mut named, mut written) = (BTreeSet::from_iter(words(&identity)), vec![identity]);
    for ((name, _), definition) in script.definitions.iter().zip(&definitions).rev() {
        if named.contains(name) {
            let text = writer.write(definition)?;
            named.extend(words(&text));
            written.push(format!("{name} := {text}"));
        }
    }
    lines.extend(written.into_iter().rev());
    Ok(lines.join("\n"))
}

struct Writer<'a, 'b> {
    typing: &'a mut Typing<'b>,
    definitions: &'a [Value],
    /// For each definition.
    is_shaped: Vec<bool>,
    copied: usize,
    depth: usize,
}

impl Writer<'_, '_> {
    /// Whether the strict reader sees a matrix here. To it, `I` and `0` are numbers.
    fn is_shaped(&self, value: &Value) -> bool {
        match &value.term {
            Term::Atom(_) => value.shape.is_some(),
            Term::Identity | Term::Zero => false,
            Term::Defined(index) => self.is_shaped[*index],
            Term::Sum(terms) => terms.iter().any(|term| self.is_shaped(&term.1)),
            Term::Product { factors, loose } => {
                !loose.is_empty() || factors.iter().any(|factor| self.is_shaped(factor))
            }
            Term::Inverse(inner) | Term::Transpose(inner) | Term::Power(inner, _) => {
                self.is_shaped(inner)
            }
            Term::Block(..) => true,
        }
    }

    /// As `write`, in a place where a bare `0` fits.
    fn term(&mut self, value: &Value) -> Outcome<String> {
        match value.term {
            Term::Zero => Ok("0".into()),
            // Without its brackets, a product takes the sign before it into its number.
            Term::Product { .. } => self.write(value).map(|text| text[1..text.len() - 1].into()),
            _ => self.write(value),
        }
    }

    /// Text that can stand as a factor.
    fn write(&mut self, value: &Value) -> Outcome<String> {
        Ok(match &value.term {
            Term::Atom(text) => text.clone(),
            Term::Identity => "1".into(),
            Term::Zero => self.with_shape("0", value.shape.expect("a zero is a matrix")),
            Term::Defined(index) => self.typing.script.definitions[*index].0.clone(),
            Term::Sum(terms) => {
                sum(terms, terms.iter().map(|term| self.term(&term.1)).collect::<Outcome<_>>()?)
            }
            Term::Product { factors, loose } => {
                let moved = self.all(loose)?;
                let Some(text) = self.product(factors, &moved)? else {
                    let shape = self.typing.text(value.shape.expect("it has a matrix factor"));
                    let advice = "if its value does not matter, write a declared scalar for it";
                    return fail(
                        loose[0].at,
                        format!(
                            "this 1 x 1 factor scales a matrix of shape {shape} with no vector in it, which cannot be decided; {advice}"
                        ),
                    );
                };
                text
            }
            Term::Inverse(inner) => format!("inv({})", self.write(inner)?),
            Term::Transpose(inner) if !self.is_shaped(inner) => self.write(inner)?,
            Term::Transpose(inner) => format!("({}')", self.write(inner)?),
            Term::Power(base, exponent) => format!("({}^{exponent})", self.write(base)?),
            Term::Block(cells, lists) => {
                let texts = cells.iter().map(|cell| self.term(cell)).collect::<Outcome<_>>()?;
                self.block(cells, lists, texts)
            }
        })
    }

    fn all(&mut self, values: &[Value]) -> Outcome<Vec<String>> {
        values.iter().map(|value| self.write(value)).collect()
    }

    fn with_shape(&mut self, text: &str, (rows, cols): Shape) -> String {
        name_open_parts(self.typing, &[rows, cols]);
        let dimensions = &self.typing.dimensions;
        format!("({text} : {} x {})", dimensions.text(rows), dimensions.text(cols))
    }

    /// Every row and every column needs one cell that shows its dimension.
    fn block(
        &mut self,
        cells: &[Value],
        [heights, widths]: &[Vec<Dimension>; 2],
        mut texts: Vec<String>,
    ) -> String {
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
                texts[index] = self.with_shape(&texts[index], (heights[row], widths[col]));
            }
        }
        let rows: Vec<_> = texts.chunks(widths.len()).map(|row| row.join(", ")).collect();
        format!("[[{}]]", rows.join("], ["))
    }

    /// `None` if the `moved` factors have no place.
    fn product(&mut self, factors: &[Value], moved: &[String]) -> Outcome<Option<String>> {
        let mut texts = self.all(factors)?;
        // A factor at the edge of one of these is a factor of the whole product.
        let has_edge = |factor: &&Value| {
            factor.shape.is_some_and(|(rows, cols)| {
                [rows, cols].iter().any(|side| self.typing.dimensions.is_one(*side))
            })
        };
        let mut order: Vec<_> = factors.iter().enumerate().collect();
        order.sort_by_key(|(_, factor)| !has_edge(factor));
        let mut is_placed = moved.is_empty();
        for (index, factor) in order {
            if !is_placed && let Some(text) = self.scaled(factor, moved)? {
                (texts[index], is_placed) = (text, true);
            }
        }
        Ok(is_placed.then(|| format!("({})", texts.join("*"))))
    }

    /// The value times the `moved` factors, as a factor or several. `None` if they have no place.
    fn scaled(&mut self, value: &Value, moved: &[String]) -> Outcome<Option<String>> {
        let Some((rows, cols)) = value.shape else { return Ok(None) };
        if self.typing.dimensions.is_one(cols) {
            return Ok(Some(format!("{}*{}", self.write(value)?, moved.join("*"))));
        } else if self.typing.dimensions.is_one(rows) {
            return Ok(Some(format!("{}*{}", moved.join("*"), self.write(value)?)));
        } else if self.copied > MOST_COPIED_BYTES || self.depth > MOST_DEPTH {
            return fail(value.at, "moving the 1 x 1 factors makes the identity too long");
        }
        self.depth += 1;
        let text = match &value.term {
            Term::Zero => Some(self.write(value)?),
            Term::Defined(index) => self.scaled(&self.definitions[*index], moved)?,
            Term::Sum(terms) => self
                .each_scaled(terms.iter().map(|term| &term.1), moved)?
                .map(|texts| sum(terms, texts)),
            Term::Product { factors, loose } => {
                let moved = [self.all(loose)?, moved.to_vec()].concat();
                self.product(factors, &moved)?
            }
            Term::Transpose(inner) => {
                let moved = [format!("(({})')", moved.join("*"))];
                self.scaled(inner, &moved)?.map(|text| format!("(({text})')"))
            }
            Term::Block(cells, lists) => {
                self.each_scaled(cells.iter(), moved)?.map(|texts| self.block(cells, lists, texts))
            }
            _ => None,
        };
        self.depth -= 1;
        self.copied += text.as_ref().map_or(100, String::len);
        Ok(text)
    }

    fn each_scaled<'v>(
        &mut self,
        values: impl Iterator<Item = &'v Value>,
        moved: &[String],
    ) -> Outcome<Option<Vec<String>>> {
        values.map(|value| self.scaled(value, moved)).collect()
    }
}

fn sum(terms: &[(bool, Value)], texts: Vec<String>) -> String {
    let signed = terms
        .iter()
        .zip(texts)
        .map(|(term, text)| format!("{} {text}", if term.0 { '-' } else { '+' }));
    format!("({})", signed.collect::<Vec<_>>().join(" "))
}
