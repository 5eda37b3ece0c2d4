//! What else is worth knowing about a decided identity: how it fares with other shapes.

use crate::{Error, Options, check, solve};
use ncrank_certs::internal::{Meter, Node, Parts, UNIT, declarations_text};
use ncrank_certs::{Certificate, Field, Limits, Statement};
use serde::Serialize;
use std::fmt;
use std::time::Duration;
use web_time::Instant;

/// A longer identity gets no remarks, as each costs another search.
const MOST_NODES: usize = 3000;
const MOST_SORTS: usize = 12;
const MOST_TIME: Duration = Duration::from_secs(2);

/// Each verdict here has passed the checker, but its certificate is not kept.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Remark {
    /// A plain identity, with the most general shapes that make sense.
    Rectangular {
        /// `holds` or `fails`.
        verdict: &'static str,
        /// The declarations.
        shapes: Vec<String>,
    },
    /// A failing identity holds when the dimensions in any one of these lists are equal.
    HoldsIfEqual(Vec<Vec<String>>),
    /// A failing identity has no known counterexample when these dimensions of small letters are 1.
    OpenForVectors(Vec<String>),
}

/// Whatever is not known when the time is up is left out.
pub fn remarks(certificate: &Certificate, time: Duration) -> Option<Remark> {
    let (statement, start) = (certificate.statement(), Instant::now());
    let nodes = &statement.parts().formulas.first().filter(|_| statement.is_identity())?.nodes;
    let length =
        |node: &Node| if let Node::Power(exponent) = node { *exponent as usize } else { 1 };
    if statement.field() != Field::Q
        || nodes.iter().map(length).fold(0, usize::saturating_add) > MOST_NODES
    {
        return None;
    }
    let options = || Options {
        time_limit: Some(time.min(MOST_TIME).saturating_sub(start.elapsed())),
        ..Options::default()
    };
    let holds = |statement: Statement| {
        let bytes = solve(statement, &options()).ok()?.certificate.encode();
        Some(check(&bytes, &Limits::default()).ok()?.rank() == 0)
    };
    let Some(shapes) = &statement.parts().shapes else {
        let general = ncrank_formats::internal::with_general_shapes(statement)?;
        let shapes = declarations_text(&general);
        let verdict = if certificate.rank() == 0 && holds(general)? { "holds" } else { "fails" };
        return Some(Remark::Rectangular { verdict, shapes });
    };
    let count = if certificate.rank() == 1 && shapes.sorts.len() <= MOST_SORTS {
        shapes.sorts.len() as u32
    } else {
        0
    };
    let pairs = (1..=count).flat_map(|a| (a + 1..=count).map(move |b| vec![a, b]));
    let is_enough =
        |sorts: &Vec<u32>| merged(statement.parts(), sorts).and_then(holds) == Some(true);
    let mut enough: Vec<_> = pairs.filter(is_enough).collect();
    if enough.is_empty() && count > 2 {
        enough.extend(Some((1..=count).collect()).filter(is_enough));
    }
    let names =
        |sorts: Vec<u32>| sorts.into_iter().map(|sort| shapes.name(sort).to_owned()).collect();
    let is_of_vectors = |sort: &u32| {
        let mut variables = statement.variables().iter().zip(&shapes.variables);
        variables.all(|(name, x)| {
            x.rows != *sort && (x.cols != *sort || name.starts_with(char::is_lowercase))
        })
    };
    let thin: Vec<_> = (1..=count).filter(is_of_vectors).collect();
    if let Some(vectors) =
        merged(statement.parts(), &[&[UNIT], &thin[..]].concat()).filter(|_| !thin.is_empty())
        && matches!(solve(vectors, &options()), Err(Error::Undecided(_)))
    {
        return Some(Remark::OpenForVectors(names(thin)));
    }
    (!enough.is_empty()).then(|| Remark::HoldsIfEqual(enough.into_iter().map(names).collect()))
}

/// The statement with one name for these sorts, which are in order.
fn merged(parts: &Parts, sorts: &[u32]) -> Option<Statement> {
    let (mut parts, (kept, dropped)) = (parts.clone(), sorts.split_first()?);
    let shapes = parts.shapes.as_mut()?;
    let rename = |sort: &mut u32| match dropped.binary_search(sort) {
        Ok(_) => *sort = *kept,
        Err(before) => *sort -= before as u32,
    };
    shapes.variables.iter_mut().flat_map(|x| [&mut x.rows, &mut x.cols]).for_each(rename);
    for node in
        shapes.definitions.iter_mut().flat_map(|d| &mut d.nodes).chain(&mut parts.formulas[0].nodes)
    {
        if let Node::Shape(shape) = node {
            shape.rows.iter_mut().chain(&mut shape.cols).for_each(rename);
        }
    }
    dropped.iter().rev().for_each(|sort| _ = shapes.sorts.remove(*sort as usize - 1));
    parts.validate(&Meter::new(&Limits::none(), 0)).ok()
}

impl fmt::Display for Remark {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Rectangular { verdict, shapes } => {
                write!(out, "with rectangular shapes it {verdict}: {}", shapes.join("; "))
            }
            Self::OpenForVectors(names) => {
                write!(
                    out,
                    "for vectors, with {} = 1, no counterexample was found",
                    names.join(" = ")
                )
            }
            Self::HoldsIfEqual(lists) => {
                let cases: Vec<_> = lists.iter().map(|names| names.join(" = ")).collect();
                write!(out, "it holds when {}", cases.join(", and when "))
            }
        }
    }
}
