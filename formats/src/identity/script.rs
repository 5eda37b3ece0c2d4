//! Cuts the text into statements: declarations, definitions, and last the identity.

use super::dialect::Dialect;
use super::lexer::{self, Kind, Token};
use super::parser::Parser;
use super::syntax::{Declaration, Expression, Form, Script};
use crate::error::{Outcome, fail};
use std::collections::{BTreeMap, BTreeSet};

const OPERATORS: [&str; 9] = ["+", "-", "*", "**", "×", "@", "/", "=", ":="];
const RELATIONS: [&str; 5] = ["=", ":=", ":", "∈", "field:"];
const COMPARISONS: [&str; 5] = ["Eq", "allclose", "isequal", "array_equal", "assert_allclose"];

pub fn read(text: &str, dialect: Dialect) -> Outcome<Script> {
    let (tokens, mut warnings) = lexer::tokens(text, dialect)?;
    let statements = statements(tokens, dialect);
    let Some((identity, preamble)) = statements.split_last() else {
        return fail(0, "expected `LHS = RHS`, and found nothing");
    };
    let (mut field, mut declarations, mut definitions) = (None, BTreeMap::new(), Vec::new());
    let (mut parser, mut taken) = (Parser::new(dialect), BTreeSet::from(["I".to_owned()]));
    let names_the_identity = |line: &&Vec<Token>| matches!(&line[..], [i, colon, word] if i.is("I") && colon.is(":") && word.is("identity"));
    let (about_identity, preamble): (Vec<_>, Vec<_>) =
        preamble.iter().partition(names_the_identity);
    for statement in preamble {
        let (at, is_first) = (statement[0].at, taken.len() == 1 && field.is_none());
        parser.start(statement, text);
        let mut take = |name: &String| match taken.insert(name.clone()) {
            true => Ok(()),
            false if name == "I" => fail(at, "`I` is the identity matrix, of whatever size fits"),
            false => fail(
                at,
                format!(
                    "{name} is declared or defined twice; to make it symmetric, write `{name}: n x n symmetric`"
                ),
            ),
        };
        if is_first && parser.accept("field:") {
            field = parser.take(Kind::Quoted).map(|name| name.text.clone());
        } else if let Some((names, declaration)) = parser.declaration()? {
            names.iter().try_for_each(&mut take)?;
            declarations.extend(names.into_iter().map(|name| (name, declaration.clone())));
        } else {
            let (name, value) = parser.definition()?;
            if name != "I" || !matches!(value.form, Form::Identity(_)) {
                take(&name)?;
                definitions.push((name, value));
            }
        }
        parser.finish()?;
    }
    parser.start(identity, text);
    let (sides, equals_at) = parser.identity()?;
    match parser.transposes {
        [Some(_), Some(at)] => return fail(at, "plain and conjugate transposes cannot be mixed"),
        [None, Some(_)] => warnings.push(
            "the conjugate transpose is read as the transpose; the verdict is the same for complex matrices if the scalars are real".into(),
        ),
        _ => {}
    }
    let definitions = needed(definitions, &sides, &mut warnings)?;
    let is_shaped = !about_identity.is_empty()
        || declarations.values().any(|known| *known != Declaration::default());
    let mut script =
        Script { dialect, field, declarations, definitions, sides, equals_at, is_shaped, warnings };
    let has_shape = |part: &&Expression| match &part.form {
        Form::Name(name) => name.starts_with("I_"),
        form => matches!(
            form,
            Form::Transpose(_) | Form::Block(_) | Form::Identity(Some(_)) | Form::Zero(Some(_))
        ),
    };
    script.is_shaped =
        is_shaped || script.expressions().any(|whole| whole.parts().iter().any(has_shape));
    Ok(script)
}

/// A statement ends with `;` or with its line, unless an operator joins it to the next line.
fn statements(tokens: Vec<Token>, dialect: Dialect) -> Vec<Vec<Token>> {
    let (mut lines, mut open) = (vec![(false, Vec::<Token>::new())], Vec::new());
    for token in tokens {
        if token.is_any(&["(", "[", "{", "\\begin"]) {
            open.push(token.is("[") && !dialect.is_latex);
        } else if token.is_any(&[")", "]", "}", "\\end"]) {
            open.pop();
        }
        let line = &mut lines.last_mut().expect("there is always one").1;
        let is_inside = |sign: &Token| sign.is_any(&OPERATORS);
        if open.is_empty() && token.is_any(&[";", "\n"]) {
            line.pop_if(|last| last.is_any(&[".", ","]));
            lines.push((token.is(";"), Vec::new()));
        } else if !token.is("\n")
            || open.last() == Some(&true) && !line.last().is_some_and(is_inside)
        {
            line.push(token);
        }
    }
    lines.last_mut().map(|line| line.1.pop_if(|last| last.is_any(&[".", ","])));
    let has_relation = |line: &[Token]| line.iter().any(|token| token.is_any(&RELATIONS));
    let (mut statements, mut is_complete) = (Vec::<Vec<Token>>::new(), false);
    for (is_separate, line) in lines.into_iter().filter(|line| !line.1.is_empty()) {
        let is_whole = has_relation(&line);
        let may_start = is_complete && is_whole;
        let continues = |last: &&mut Vec<Token>| {
            last[last.len() - 1].is_any(&OPERATORS)
                || line[0].is_any(&OPERATORS) && !(may_start && line[0].is_any(&["+", "-"]))
                || dialect.is_latex && !is_complete
        };
        match statements.last_mut().filter(|last| !is_separate && continues(last)) {
            Some(last) => {
                last.extend(line);
                is_complete |= is_whole;
            }
            None => {
                statements.push(line);
                is_complete = is_whole;
            }
        }
    }
    if let Some(rest) = statements.pop_if(|_| dialect.is_latex && !is_complete) {
        let start = statements.pop().unwrap_or_default();
        statements.push([start, rest].concat());
    }
    statements
}

impl<'a> Parser<'a> {
    fn start(&mut self, statement: &'a [Token], text: &str) {
        let last = statement[statement.len() - 1].at;
        (self.tokens, self.end) =
            (statement, text[last..].find([';', '\n']).map_or(text.len(), |n| last + n));
    }

    fn finish(&self) -> Outcome<()> {
        match self.tokens.first() {
            Some(next) if next.is("=") => {
                fail(next.at, "an identity has one `=`: check a chain step by step")
            }
            Some(_) => self.unexpected("an operator or the end"),
            None => Ok(()),
        }
    }

    fn definition(&mut self) -> Outcome<(String, Expression)> {
        let at = self.at();
        match self.take(Kind::Name).filter(|_| self.accept(":=") || self.accept("=")) {
            Some(name) => Ok((name.text.clone(), self.expression()?)),
            None => fail(
                at,
                "only the last line is the identity; a line before it is a shape as `A: m x n`, a definition as `K := A*B`, or a comment after `#`",
            ),
        }
    }

    fn identity(&mut self) -> Outcome<([Expression; 2], usize)> {
        let is_call = self.sees(&COMPARISONS);
        if is_call {
            self.take(Kind::Name);
            self.expect("(")?;
        } else if !self.tokens.iter().any(|token| token.is("=")) {
            return fail(self.at(), "expected `LHS = RHS` on the last line, and found no `=`");
        }
        let (left, at) = (self.expression()?, self.at());
        if !self.accept(if is_call { "," } else { "=" }) {
            return self.unexpected("an operator or `=`");
        }
        let right = self.expression()?;
        if is_call {
            self.expect(")")?;
        }
        self.finish().map(|()| ([left, right], at))
    }
}

/// The definitions that the identity uses. Each may use only those before it.
fn needed(
    definitions: Vec<(String, Expression)>,
    sides: &[Expression; 2],
    warnings: &mut Vec<String>,
) -> Outcome<Vec<(String, Expression)>> {
    let mut used: BTreeSet<_> =
        sides.iter().flat_map(Expression::names).map(|name| name.0.clone()).collect();
    let (mut needed, mut later) = (Vec::new(), BTreeSet::new());
    for (name, value) in definitions.into_iter().rev() {
        later.insert(name.clone());
        if let Some((early, at)) = value.names().find(|(name, _)| later.contains(*name)) {
            let hint = format!("to assume {early} = {early}', declare `{early}: n x n symmetric`");
            return fail(at, format!("{early} is used before its definition is complete; {hint}"));
        } else if used.contains(&name) {
            used.extend(value.names().map(|name| name.0.clone()));
            needed.push((name, value));
        } else {
            warnings.push(format!("the value given to {name} is not used"));
        }
    }
    needed.reverse();
    Ok(needed)
}
