//! What else is worth knowing about a decided identity: how it fares with other shapes.

use crate::tools::pencil::Pencil;
use crate::tools::tuning::{MOST_NAMES, MOST_ROWS, TIME_FOR_AN_ASIDE};
use crate::{Error, Options, check, solve};
use ncrank_certs::internal::{Declared, Meter, Node, Parts, Shapes, UNIT};
use ncrank_certs::{Certificate, Field, Limits, Statement};
use ncrank_formats::internal::reshaped;
use serde::Serialize;
use std::fmt;
use std::time::Duration;
use web_time::Instant;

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
    /// A failing identity holds under any one of these conditions, such as `A is symmetric`.
    HoldsIf(Vec<String>),
    /// The proof does not use these assumptions.
    UnusedAssumptions(Vec<String>),
    /// A failing identity with a gradient holds if one side is transposed.
    HoldsIfTransposed(bool),
}

/// Whatever is not known when the time is up is left out.
pub fn remarks(certificate: &Certificate, time: Duration) -> Vec<Remark> {
    let (statement, fails) = (certificate.statement(), certificate.rank() > 0);
    let is_short = || match statement.parts().needs_steps() {
        true => statement.parts().expressions().flatten().count() <= MOST_ROWS,
        false => Pencil::of(statement.parts()).is_ok_and(|pencil| pencil.rows <= MOST_ROWS),
    };
    let unused = super::calculus::unused_assumptions(certificate);
    if !unused.is_empty() {
        return vec![Remark::UnusedAssumptions(unused)];
    } else if !statement.is_identity() || statement.field() != Field::Q || !is_short() {
        return Vec::new();
    }
    let end = Instant::now() + time.min(TIME_FOR_AN_ASIDE);
    if fails && other_layout(statement.parts()).and_then(|turned| holds(turned, end)) == Some(true)
    {
        return vec![Remark::HoldsIfTransposed(true)];
    }
    let about_sizes = match &statement.parts().shapes {
        None => rectangular(statement, fails, end),
        Some(shapes) if fails && shapes.sorts.len() <= MOST_NAMES => {
            with_fewer_sorts(statement, shapes, end)
        }
        Some(_) => None,
    };
    let is_short = statement.variables().len() <= MOST_NAMES;
    let conditions = if fails && is_short { conditions(statement, end) } else { Vec::new() };
    about_sizes
        .into_iter()
        .chain((!conditions.is_empty()).then_some(Remark::HoldsIf(conditions)))
        .collect()
}

/// An identity that has a gradient, with its right side transposed.
fn other_layout(parts: &Parts) -> Option<Statement> {
    parts.expressions().flatten().find(|node| matches!(node, Node::Gradient(_)))?;
    let (mut parts, end) = (parts.clone(), parts.formulas[0].nodes.len() - 1);
    parts.formulas[0].nodes.insert(end, Node::Transpose);
    Statement::new(parts, &Meter::new(&Limits::none(), 0)).ok()
}

fn until(end: Instant) -> Options {
    Options {
        time_limit: Some(end.saturating_duration_since(Instant::now())),
        ..Options::default()
    }
}

fn holds(statement: Statement, end: Instant) -> Option<bool> {
    let bytes = solve(statement, &until(end)).ok()?.certificate.encode();
    Some(check(&bytes, &Limits::default()).ok()?.rank() == 0)
}

fn rectangular(statement: &Statement, fails: bool, end: Instant) -> Option<Remark> {
    let general = reshaped(statement, |_| "matrix".into())?;
    let shapes = general.declarations();
    general.parts().shapes.as_ref().filter(|shapes| shapes.sorts.len() > 1)?;
    let verdict = if !fails && holds(general, end)? { "holds" } else { "fails" };
    Some(Remark::Rectangular { verdict, shapes })
}

/// Variables whose symmetry is enough, none of them in vain; and each that may be a scalar instead.
fn conditions(statement: &Statement, end: Instant) -> Vec<String> {
    let (names, shapes) = (statement.variables(), statement.parts().shapes.as_deref());
    let declared = |x: usize| shapes.map_or(Declared::SQUARE, |shapes| shapes.variables[x]);
    let size = |sort| shapes.map_or("n", |shapes| shapes.name(sort));
    let is_enough = |chosen: &[usize], is_scalar: bool| {
        let declaration = |x: usize| {
            let Declared { rows, cols, symmetric } = declared(x);
            match chosen.contains(&x) {
                true if is_scalar => "scalar".into(),
                is_chosen => format!(
                    "{} x {}{}",
                    size(rows),
                    size(cols),
                    if symmetric || is_chosen { " symmetric" } else { "" }
                ),
            }
        };
        reshaped(statement, declaration).and_then(|changed| holds(changed, end)) == Some(true)
    };
    let squares = (0..names.len())
        .filter(|x| declared(*x).rows == declared(*x).cols && !declared(*x).is_scalar());
    let mut free: Vec<_> = squares.clone().filter(|x| !declared(*x).symmetric).collect();
    let mut conditions = Vec::new();
    if !free.is_empty() && is_enough(&free, false) {
        for x in free.clone() {
            let fewer: Vec<_> = free.iter().copied().filter(|other| *other != x).collect();
            free = if !fewer.is_empty() && is_enough(&fewer, false) { fewer } else { free };
        }
        let list: Vec<_> = free.iter().map(|x| &*names[*x]).collect();
        conditions.push(format!(
            "{} {} symmetric",
            list.join(", "),
            if list.len() == 1 { "is" } else { "are" }
        ));
    }
    conditions.extend(
        squares.filter(|x| is_enough(&[*x], true)).map(|x| format!("{} is a scalar", names[x])),
    );
    conditions
}

fn with_fewer_sorts(statement: &Statement, shapes: &Shapes, end: Instant) -> Option<Remark> {
    let (count, holds) = (shapes.sorts.len() as u32, |statement| holds(statement, end));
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
    {
        match solve(vectors, &until(end)) {
            Err(Error::Undecided(_)) => return Some(Remark::OpenForVectors(names(thin))),
            Ok(solution) if solution.certificate.rank() == 0 => {
                enough.push([&thin[..], &[UNIT]].concat())
            }
            _ => {}
        }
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
    for node in shapes
        .definitions
        .iter_mut()
        .flat_map(|d| &mut d.nodes)
        .chain(shapes.assumptions.iter_mut().flatten())
        .chain(&mut parts.formulas[0].nodes)
    {
        if let Node::Shape(shape) = node {
            shape.rows.iter_mut().chain(&mut shape.cols).for_each(rename);
        }
    }
    dropped.iter().rev().for_each(|sort| _ = shapes.sorts.remove(*sort as usize - 1));
    Statement::new(parts, &Meter::new(&Limits::none(), 0)).ok()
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
            Self::UnusedAssumptions(unused) => write!(out, "the proof does not use: {}", unused.join("; ")),
            Self::HoldsIfTransposed(_) => out.write_str("only the layout is wrong: it holds with one side transposed, as a gradient here has the shape of its variable"),
            Self::HoldsIf(conditions) => write!(out, "it holds if {}", conditions.join(", or if ")),
            Self::HoldsIfEqual(lists) => {
                let cases: Vec<_> = lists.iter().map(|names| names.join(" = ")).collect();
                write!(out, "it holds when {}", cases.join(", and when "))
            }
        }
    }
}
