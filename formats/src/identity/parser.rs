//! Parses an expression: sums, products, powers, transposes and block matrices.

use super::calls;
use super::dialect::Dialect;
use super::lexer::{Kind, Token};
use super::syntax::{Expression, Factor, Form, Link, MOST_DEPTH, too_deep};
use crate::draft::require_width;
use crate::error::{Outcome, fail, quoted};
use crate::lexer::greek;

pub struct Parser<'a> {
    pub tokens: &'a [Token],
    pub dialect: Dialect,
    /// The place just after the last token.
    pub end: usize,
    /// The first transpose of each kind: plain, and conjugate.
    pub transposes: [Option<usize>; 2],
    depth: usize,
    /// Directly inside `[ ]`, a space ends a cell.
    in_row: bool,
}

impl<'a> Parser<'a> {
    pub fn new(dialect: Dialect) -> Self {
        Self { tokens: &[], dialect, end: 0, transposes: [None; 2], depth: 0, in_row: false }
    }

    pub fn at(&self) -> usize {
        self.tokens.first().map_or(self.end, |next| next.at)
    }

    pub fn sees(&self, texts: &[&str]) -> bool {
        self.tokens.first().is_some_and(|next| next.is_any(texts))
    }

    pub fn take(&mut self, kind: Kind) -> Option<&'a Token> {
        self.tokens.first().filter(|next| next.kind == kind)?;
        self.tokens.split_off_first()
    }

    pub fn accept(&mut self, text: &str) -> bool {
        self.sees(&[text]) && self.tokens.split_off_first().is_some()
    }

    pub fn expect(&mut self, text: &str) -> Outcome<()> {
        if self.accept(text) { Ok(()) } else { self.unexpected(&format!("`{text}`")) }
    }

    pub fn unexpected<T>(&self, wanted: &str) -> Outcome<T> {
        let next = self.tokens.first().filter(|next| !next.is("\n"));
        let found = next.map_or("the end of the line".into(), |next| quoted(&next.text));
        let refusal = next.filter(|next| next.kind == Kind::Sign);
        let refusal = refusal.and_then(|next| calls::refusal(&next.text));
        fail(self.at(), refusal.unwrap_or(format!("expected {wanted}, found {found}")))
    }

    /// A whole expression in brackets, where spaces mean nothing.
    pub fn expression(&mut self) -> Outcome<Expression> {
        self.nested(false, Self::sum)
    }

    fn nested<T>(
        &mut self,
        in_row: bool,
        read: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<T> {
        if self.depth == MOST_DEPTH {
            return too_deep(self.at());
        }
        let outer = std::mem::replace(&mut self.in_row, in_row);
        self.depth += 1;
        let result = read(self);
        (self.in_row, self.depth) = (outer, self.depth - 1);
        result
    }

    fn sum(&mut self) -> Outcome<Expression> {
        let (at, mut terms) = (self.at(), Vec::new());
        while terms.is_empty() || self.sees(&["+", "-"]) && !self.starts_cell() {
            terms.push((self.signs(), self.product()?));
        }
        match terms[..] {
            [(false, _)] => Ok(terms.remove(0).1),
            _ => Expression::new(Form::Sum(terms), at),
        }
    }

    /// As in MATLAB, `[A -B]` has two cells and `[A - B]` has one.
    fn starts_cell(&self) -> bool {
        self.in_row && matches!(self.tokens, [sign, next, ..] if sign.is_spaced && !next.is_spaced)
    }

    /// Whether the signs here make a minus.
    fn signs(&mut self) -> bool {
        let mut is_negative = false;
        while self.sees(&["+", "-"]) {
            is_negative ^= self.take(Kind::Sign).is_some_and(|sign| sign.is("-"));
        }
        is_negative
    }

    fn product(&mut self) -> Outcome<Expression> {
        let (start, dialect) = (self.at(), self.dialect);
        let commuting = if dialect.is_mathematica { Link::Scaled } else { Link::Times };
        let mut factors = vec![Factor { link: Link::Times, at: start, value: self.power()? }];
        loop {
            let (at, last) = (self.at(), &factors[factors.len() - 1]);
            let link = if self.accept("*") {
                if dialect.is_numpy { Link::Scaled } else { commuting }
            } else if ["@", "×", "**"].iter().any(|sign| self.accept(sign))
                || dialect.is_mathematica && self.accept(".")
            {
                Link::Times
            } else if self.accept("/") {
                let is_entrywise = dialect.is_numpy || dialect.is_mathematica || dialect.is_latex;
                if is_entrywise { Link::OverScalar } else { Link::Over }
            } else if self.accept("\\") {
                let value = Expression::new(Form::Inverse(joined(factors, start)?.into()), at)?;
                factors = vec![Factor { link: Link::Times, at, value }];
                Link::Times
            } else if !self.sees_factor() {
                return joined(factors, start);
            } else if matches!(last.link, Link::Over | Link::OverScalar) {
                return fail(at, "is this factor in the divisor? Write brackets, or `*` before it");
            } else if matches!(&last.value.form, Form::Name(name) if is_word(name))
                || self.tokens[0].kind == Kind::Number && !dialect.is_latex
            {
                return self.unexpected("an operator such as `*`");
            } else {
                commuting
            };
            let value = match (self.signs(), self.power()?) {
                (true, value) => Expression::new(Form::Sum(vec![(true, value)]), at)?,
                (false, value) => value,
            };
            factors.push(Factor { link, at, value });
        }
    }

    fn sees_factor(&self) -> bool {
        let opens = self.sees(&["(", "\\frac", "\\begin"])
            || self.dialect.is_latex && self.sees(&["[", "{"]);
        self.tokens.first().is_some_and(|next| {
            (opens || matches!(next.kind, Kind::Name | Kind::Number))
                && !(self.in_row && next.is_spaced)
        })
    }

    fn power(&mut self) -> Outcome<Expression> {
        let mut value = self.atom()?;
        let mut is_raised = false;
        loop {
            let at = self.at();
            if self.accept("'") {
                value = self.transposed(value, false, at)?;
            } else if self.accept("^") || !self.dialect.is_mathematica && self.accept("**") {
                if is_raised && !self.sees(&["T"]) {
                    return fail(at, "a power of a power needs brackets");
                }
                is_raised = !self.sees(&["T"]);
                value = self.raised(value, at)?;
            } else if !self.dialect.is_mathematica && self.accept(".") {
                value = self.method(value)?;
            } else {
                return Ok(value);
            }
        }
    }

    pub fn raised(&mut self, mut base: Expression, at: usize) -> Outcome<Expression> {
        let mut closers = Vec::new();
        while let Some(pair) = [("(", ")"), ("{", "}")].into_iter().find(|p| self.accept(p.0)) {
            closers.push(pair.1);
        }
        let is_label = matches!(self.tokens, [sign, next, ..] if sign.is_any(&["+", "-"]) && next.kind != Kind::Number && (next.is_spaced || !next.is_any(&["T", "H", "*", "\\frac"])));
        if is_label {
            return fail(
                at,
                "a sign alone is no exponent: if it is part of a name, write one such as P_prior",
            );
        } else if self.signs() {
            base = Expression::new(Form::Inverse(base.into()), at)?;
        }
        let is_conjugate = self.accept("H") || self.accept("*");
        let is_transpose = is_conjugate || self.accept("T") || self.accept("'");
        let exponent =
            self.tokens.first().filter(|next| !is_transpose && next.kind == Kind::Number);
        let is_fraction = self.sees(&["\\frac"])
            || exponent.is_some_and(|number| number.text.contains('.'))
            || exponent.is_some()
                && !closers.is_empty()
                && self.tokens.get(1).is_some_and(|t| t.is("/"));
        let value = match exponent.and_then(|number| number.text.parse().ok()) {
            _ if is_transpose => self.transposed(base, is_conjugate, at)?,
            _ if is_fraction => return fail(at, calls::refusal("sqrt").unwrap_or_default()),
            Some(1) if !self.dialect.is_numpy => base,
            Some(exponent) => Expression::new(Form::Power(base.into(), exponent), at)?,
            None => return self.unexpected("a whole exponent or `T`"),
        };
        self.tokens = &self.tokens[usize::from(!is_transpose)..];
        closers.iter().rev().try_for_each(|closer| self.expect(closer)).map(|()| value)
    }

    pub fn transposed(
        &mut self,
        inner: Expression,
        is_conjugate: bool,
        at: usize,
    ) -> Outcome<Expression> {
        self.transposes[usize::from(is_conjugate)].get_or_insert(at);
        let start = inner.at;
        Expression::new(Form::Transpose(inner.into()), start)
    }

    fn atom(&mut self) -> Outcome<Expression> {
        let (at, is_latex) = (self.at(), self.dialect.is_latex);
        let groups = [("(", ")"), ("{", "}"), ("[", "]")];
        let groups = &groups[..if is_latex { 3 } else { 1 }];
        if let Some(number) = self.take(Kind::Number) {
            Expression::new(Form::Number(number.text.clone()), at)
        } else if let Some(name) = self.take(Kind::Name) {
            let is_attached =
                self.tokens.first().is_some_and(|next| !(self.in_row && next.is_spaced));
            self.named(name, is_attached)
        } else if let Some((_, closer)) = groups.iter().find(|group| self.accept(group.0)) {
            let inside = self.expression()?;
            self.expect(closer).map(|()| inside)
        } else if self.accept("\\frac") {
            let mut part = |link| Ok(Factor { link, at, value: self.nested(false, Self::atom)? });
            joined(vec![part(Link::Times)?, part(Link::OverScalar)?], at)
        } else if self.accept("\\begin") {
            block(self.nested(false, |parser| parser.rows("&", &["\\\\"], "\\end"))?, at)
        } else if self.sees(&["[", "{"]) {
            let rows = self.bracket()?;
            block(rows, at)
        } else {
            self.unexpected("a number, a variable or `(`")
        }
    }

    /// `[[A, B], [C, D]]`, `{{A, B}, {C, D}}` or `[A B; C D]`.
    pub fn bracket(&mut self) -> Outcome<Vec<Vec<Expression>>> {
        let (opener, closer) = if self.sees(&["{"]) { ("{", "}") } else { ("[", "]") };
        self.expect(opener)?;
        let mut depth = 1;
        let outermost = self.tokens.iter().map_while(|token| {
            depth += i32::from(token.is(opener)) - i32::from(token.is(closer));
            (depth > 0).then_some((depth, token))
        });
        let is_list_of_rows = outermost
            .filter(|(depth, _)| *depth == 1)
            .all(|(_, token)| token.is_any(&[closer, ",", "\n"]));
        if !is_list_of_rows {
            return self.nested(!self.dialect.is_numpy, |p| p.rows(",", &[";", "\n"], closer));
        }
        let mut rows = Vec::new();
        loop {
            while self.accept("\n") || !rows.is_empty() && self.accept(",") {}
            if !rows.is_empty() && self.accept(closer) {
                return Ok(rows);
            }
            self.expect(opener)?;
            self.accept("\n");
            let is_spaced = !self.tokens.iter().take_while(|t| !t.is(closer)).any(|t| t.is(","));
            let in_row = is_spaced && self.dialect.is_matlab;
            rows.extend(self.nested(in_row, |parser| parser.rows(",", &[], closer))?);
        }
    }

    fn rows(
        &mut self,
        comma: &str,
        breaks: &[&str],
        closer: &str,
    ) -> Outcome<Vec<Vec<Expression>>> {
        let mut rows: Vec<Vec<_>> = Vec::new();
        loop {
            while breaks.iter().any(|sign| self.accept(sign)) || self.accept("\n") {}
            if !rows.is_empty() && self.accept(closer) {
                return Ok(rows);
            }
            let mut row = vec![self.sum()?];
            while !self.sees(breaks) && !self.sees(&[closer, "\n"]) {
                if !(self.in_row && self.tokens.first().is_some_and(|next| next.is_spaced)) {
                    self.expect(comma)?;
                } else {
                    self.accept(comma);
                }
                while breaks.is_empty() && self.accept("\n") {}
                row.push(self.sum()?);
            }
            if breaks.is_empty() {
                self.accept("\n");
                return self.expect(closer).map(|()| vec![row]);
            }
            rows.push(row);
        }
    }
}

/// Before a space, such a name is more likely a word or a function than a factor.
fn is_word(name: &str) -> bool {
    name.len() > 1
        && name.chars().skip(1).all(|letter| letter.is_ascii_lowercase())
        && name.is_ascii()
        && (name.len() > 2 || name.starts_with(char::is_lowercase))
        && greek::from_latex(name).is_none()
}

pub fn joined(mut factors: Vec<Factor>, at: usize) -> Outcome<Expression> {
    if factors.len() == 1 {
        Ok(factors.remove(0).value)
    } else {
        Expression::new(Form::Product(factors), at)
    }
}

pub fn block(mut rows: Vec<Vec<Expression>>, at: usize) -> Outcome<Expression> {
    for (index, row) in rows.iter().enumerate() {
        require_width(index, row.len(), rows[0].len(), row[0].at)?;
    }
    match (rows.len(), rows[0].len()) {
        (1, 1) => Ok(rows.remove(0).remove(0)),
        _ => Expression::new(Form::Block(rows), at),
    }
}
