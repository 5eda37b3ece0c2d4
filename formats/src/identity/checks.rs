//! The lines with which a script compares two matrices.

use super::calls::{Arguments, spelt};
use super::operators::{Meaning, meaning, refuse};
use super::parser::Parser;
use super::syntax::{Equation, Expression, Form};
use crate::error::{Outcome, fail, quoted};
use crate::lexer::token::{Kind, Run, Token};
use crate::options::Dialect;

const TOLERANCES: [&str; 7] =
    ["rtol", "atol", "tol", "tolerance", "decimal", "evaluate", "err_msg"];

/// Whether it is a number so small that only rounding errors stay below it.
fn is_tolerance(run: Run) -> bool {
    let text = spelt(run).to_lowercase().replace(['(', ')'], "");
    let first = text.split('*').next().unwrap_or_default().replace("10^", "1e");
    first
        .parse::<f64>()
        .map_or(first.contains("tol") || text.contains("eps"), |size| size.abs() < 1e-3)
}

impl Parser<'_> {
    /// If the run is one call, its meaning and its arguments. A method's receiver is the first.
    pub fn whole_call<'t>(&self, run: Run<'t>) -> Option<(Meaning, Arguments<'t>)> {
        let parts: Vec<_> = run.outermost().collect();
        let (name, group) = match parts[..] {
            [(_, name), (group, _)] if name.text.ends_with('(') => (name, group),
            [.., (_, point), (_, name), (group, _)]
                if point.is(".") && name.text.ends_with('(') =>
            {
                (name, group)
            }
            _ => return None,
        };
        let mut arguments = Arguments::of(run.group(group));
        if group > 1 {
            let receiver = run.before(group - 2);
            receiver
                .outermost()
                .all(|(_, token)| token.kind != Kind::Sign || token.is("."))
                .then_some(())?;
            arguments.listed.insert(0, receiver);
        }
        Some((meaning(name.text, self.rules.dialect)?, arguments))
    }

    /// The equations that the line compares. `None` if it is no comparison, and none if it only prints.
    pub fn check(&mut self, mut line: Run) -> Outcome<Option<Vec<Equation>>> {
        let is_doubled = |pair: &&[Token]| {
            pair[0].is_any(&["+", "-"]) && pair[1].is(pair[0].text) && !pair[1].follows_space
        };
        let counts = self.rules.is_script
            && (self.rules.dialect == Dialect::Matlab || self.rules.is_wolfram());
        if let Some(pair) = line.tokens.windows(2).find(is_doubled).filter(|_| counts) {
            return fail(pair[0].at, "a doubled sign may add or subtract 1: write brackets");
        }
        let is_report = meaning(line.tokens[0].text, self.rules.dialect) == Some(Meaning::Report);
        if is_report && !line.tokens[0].text.ends_with('(') {
            line = line.after(1).split(&[","])[0];
            let tolerance = line.tokens.iter().position(|token| token.is_any(&TOLERANCES));
            line = tolerance.filter(|_| line.has("=")).map_or(line, |index| line.before(index));
        }
        for _ in 0..10 {
            line = match (line.inside(&["("]), self.whole_call(line)) {
                (Some(inside), _) if !inside.is_empty() => inside,
                (_, Some((Meaning::Same, arguments))) if arguments.listed.len() == 1 => {
                    arguments.listed[0]
                }
                (
                    _,
                    Some((
                        found @ (Meaning::Report | Meaning::Compare),
                        Arguments { mut listed, keywords },
                    )),
                ) => {
                    listed.retain(|run| {
                        !run.tokens.last().is_some_and(|last| last.kind == Kind::Text)
                    });
                    if let Some((key, _)) =
                        keywords.iter().find(|keyword| !keyword.0.is_any(&TOLERANCES))
                    {
                        return fail(
                            key.at,
                            format!("the argument {} cannot be read", quoted(key.text)),
                        );
                    }
                    // Octave's `assert` compares, if it has two arguments.
                    let compares = found == Meaning::Compare || line.starts_with("assert(");
                    match listed[..] {
                        [left, right, ref rest @ ..]
                            if compares && rest.iter().all(|run| is_tolerance(*run)) =>
                        {
                            return Ok(Some(vec![(
                                [self.expression(left)?, self.expression(right)?],
                                right.at,
                            )]));
                        }
                        [] if !compares => return Ok(Some(Vec::new())),
                        [only] if found == Meaning::Report => only,
                        _ => {
                            return refuse(
                                line.tokens[0].text,
                                line.at,
                                "cannot be read with these arguments",
                            );
                        }
                    }
                }
                _ => break,
            };
        }
        let signs: &[&str] = if self.rules.dialect == Dialect::Julia {
            &["==", "===", "≈"]
        } else {
            &["==", "==="]
        };
        let parts = line.split(&["<"]);
        if line.find(signs).is_some()
            && self.whole_call(line.split(signs)[0]).is_none_or(|call| call.0 != Meaning::Magnitude)
        {
            return self.chain(line, signs).map(Some);
        } else if let Some(difference) = self.measured(parts[0].split(&["/", "=="])[0])
            && match &line.split(&["<", "=="])[..] {
                [_] => !line.has("/"),
                [_, bound] => is_tolerance(*bound),
                _ => false,
            }
        {
            let at = difference.at;
            let sides = match self.expression(difference)? {
                Expression { form: Form::Sum(mut terms), .. }
                    if matches!(terms[..], [(false, _), (true, _)]) =>
                {
                    [terms.remove(0).1, terms.remove(0).1]
                }
                whole => [whole, Expression::new(Form::Number("0".into()), at)?],
            };
            return Ok(Some(vec![(sides, at)]));
        }
        Ok((is_report && line.tokens.len() == 1).then(Vec::new))
    }

    /// The matrix in `norm(...)` or `max(abs(...))`.
    fn measured<'t>(&self, mut run: Run<'t>) -> Option<Run<'t>> {
        for _ in 0..5 {
            let (found, arguments) = self.whole_call(run)?;
            run = *arguments.listed.first()?;
            match found {
                Meaning::Magnitude => {
                    return Some(
                        self.whole_call(run)
                            .filter(|inner| inner.0 == found)
                            .and_then(|_| self.measured(run))
                            .unwrap_or(run),
                    );
                }
                Meaning::Largest if arguments.listed.len() == 1 => {}
                _ => return None,
            }
        }
        None
    }

    /// `a = b = c` is the two equations `a = b` and `b = c`.
    pub fn chain(&mut self, line: Run, signs: &[&str]) -> Outcome<Vec<Equation>> {
        let sides = self.all(&line.split(signs))?;
        let places = line.outermost().filter(|pair| pair.1.is_any(signs)).map(|pair| pair.1.at);
        Ok(sides
            .windows(2)
            .zip(places)
            .map(|(pair, at)| ([pair[0].clone(), pair[1].clone()], at))
            .collect())
    }
}
