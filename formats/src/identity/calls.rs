//! The functions and methods of other systems, and those that are refused by name.

use super::lexer::{Kind, Token};
use super::parser::{Parser, block, joined};
use super::syntax::{Expression, Factor, Form, Link};
use crate::error::{Outcome, fail};

const NOT_RATIONAL: &str = "cannot be decided: an identity may use sums, products, inverses, \
    transposes and blocks";

/// The names in lower case, what they are, and what to do instead.
#[rustfmt::skip]
const REFUSED: [(&str, &str, &str); 9] = [
    ("tr trace", "a trace", ""),
    ("det determinant logdet slogdet", "a determinant", ""),
    ("| norm", "a determinant or a norm", ""),
    ("√ sqrt sqrtm chol cholesky", "a square root", "; name the root S, and write S*S for its square"),
    ("† pinv pseudoinverse", "a pseudoinverse", "; at full column rank it is inv(A'*A)*A', and a conjugate transpose is A^H"),
    ("⊗ kron kroneckerproduct vec", "a Kronecker product or a reshaping", ""),
    (".* hadamardproduct multiply", "an entrywise operation", ""),
    ("exp expm log logm rank eig svd diag", "this function of a matrix", ""),
    ("outer inner vdot", "a product of flat arrays", "; declare `u, v: n x 1` and write u*v' or u'*v"),
];

pub fn refusal(name: &str) -> Option<String> {
    let name = name.to_lowercase();
    let found = REFUSED.iter().find(|row| row.0.split(' ').any(|known| known == name));
    found.map(|(_, what, advice)| format!("{what} (`{name}`) {NOT_RATIONAL}{advice}"))
}

impl Parser<'_> {
    /// A variable, or a call if a bracket `may_follow`.
    pub fn named(&mut self, name: &Token, may_follow: bool) -> Outcome<Expression> {
        let at = name.at;
        let is_square = self.sees(&["["]) && !self.dialect.is_latex;
        let is_call = may_follow && (is_square || self.sees(&["("]));
        let is_letter = name.text.chars().count() == 1 || self.dialect.is_latex;
        let is_applied = is_call || self.dialect.is_latex && name.text.len() > 1;
        if let Some(refusal) = refusal(&name.text).filter(|_| is_applied) {
            return fail(at, refusal);
        } else if name.is("inv") && !is_call {
            return self.unexpected("`(`");
        } else if !is_call || is_letter && !is_square && !name.is("inv") && self.opens_factor() {
            return Expression::new(Form::Name(name.text.clone()), at);
        }
        self.tokens = &self.tokens[1..];
        let value = self.call(name)?;
        self.expect(if is_square { "]" } else { ")" }).map(|()| value)
    }

    /// `A(B + C)` is a product, but `A(1)` and `f(B)` are not.
    fn opens_factor(&self) -> bool {
        let inside = self.tokens.iter().skip(1).take_while(|token| !token.is(")"));
        let is_sum = inside.skip(1).any(|token| token.is_any(&["+", "-"]));
        self.dialect.is_latex || is_sum && !self.dialect.is_matlab && !self.dialect.is_numpy
    }

    fn call(&mut self, name: &Token) -> Outcome<Expression> {
        let at = name.at;
        let form = match &*name.text.to_lowercase() {
            "inv" | "inverse" | "ncinverse" => Form::Inverse(self.expression()?.into()),
            "tp" | "transpose" | "t" => {
                return self.expression().and_then(|inner| self.transposed(inner, false, at));
            }
            "aj" | "adjoint" | "ctranspose" | "conjugatetranspose" | "dagger" => {
                return self.expression().and_then(|inner| self.transposed(inner, true, at));
            }
            "eye" | "identity" | "identitymatrix" | "speye" => match &self.sizes()?[..] {
                [Some(rows), Some(cols)] if rows != cols => {
                    return fail(at, "an identity matrix must be square");
                }
                sizes => Form::Identity(sizes.first().cloned().flatten()),
            },
            "zeros" | "zeromatrix" => {
                let sizes = self.sizes()?;
                Form::Zero(sizes.first().cloned().flatten().zip(sizes.last().cloned().flatten()))
            }
            "block" | "bmat" | "blockmatrix" | "arrayflatten" => return block(self.bracket()?, at),
            "hstack" | "horzcat" => return block(vec![self.list()?], at),
            "vstack" | "vertcat" => {
                return block(self.list()?.into_iter().map(|cell| vec![cell]).collect(), at);
            }
            "blkdiag" | "block_diag" | "blockdiagmatrix" => return self.diagonal(at),
            "dot" | "matmul" | "multi_dot" if !self.dialect.is_matlab => {
                return product(self.list()?, at);
            }
            "solve" | "linsolve" | "linearsolve" => {
                let mut list = self.list()?;
                let inverse = Expression::new(Form::Inverse(list.remove(0).into()), at)?;
                return product([inverse].into_iter().chain(list).collect(), at);
            }
            "matrix_power" | "mpower" | "matrixpower" => {
                let base = self.expression()?;
                self.expect(",")?;
                return self.raised(base, at);
            }
            "rational" => {
                let top = Factor { link: Link::Times, at, value: self.expression()? };
                self.expect(",")?;
                Form::Product(vec![
                    top,
                    Factor { link: Link::OverScalar, at, value: self.expression()? },
                ])
            }
            _ => {
                let name = &name.text;
                return fail(at, format!("`{name}` is no known function, and a product needs `*`"));
            }
        };
        Expression::new(form, at)
    }

    /// What follows a point, as in `A.T` or `A.inv()`.
    pub fn method(&mut self, value: Expression) -> Outcome<Expression> {
        let Some(name) = self.take(Kind::Name) else {
            return self.unexpected("`T` after the point");
        };
        let (at, mut is_conjugate) = (name.at, name.is_any(&["H", "adjoint"]));
        if name.is_any(&["conj", "conjugate"]) {
            ["(", ")", ".", "T"].iter().try_for_each(|sign| self.expect(sign))?;
            is_conjugate = true;
        } else if name.is("dot") {
            self.expect("(")?;
            let factors = vec![value, self.expression()?];
            return self.expect(")").and_then(|()| product(factors, at));
        } else if name.is_any(&["transpose", "adjoint", "inv", "inverse", "t"]) {
            ["(", ")"].iter().try_for_each(|sign| self.expect(sign))?;
        } else if !name.is_any(&["T", "H", "I", "mT"]) {
            let unknown = format!("`.{}` is no known method, and a product needs `*`", name.text);
            return fail(at, refusal(&name.text).unwrap_or(unknown));
        }
        match name.is_any(&["inv", "inverse", "I"]) {
            true => Expression::new(Form::Inverse(value.into()), at),
            false => self.transposed(value, is_conjugate, at),
        }
    }

    /// Arguments, which may stand in one more pair of brackets.
    fn list(&mut self) -> Outcome<Vec<Expression>> {
        let mut depth = 0;
        let length = self.tokens.iter().position(|token| {
            depth += i32::from(token.is_any(&["(", "["])) - i32::from(token.is_any(&[")", "]"]));
            depth <= 0
        });
        let is_wrapped = length.is_some_and(|length| {
            length > 0 && self.tokens.get(length + 1).is_some_and(|next| next.is(")"))
        });
        let closer = if self.sees(&["["]) { "]" } else { ")" };
        self.tokens = &self.tokens[usize::from(is_wrapped)..];
        let mut list = vec![self.expression()?];
        while self.accept(",") {
            list.push(self.expression()?);
        }
        if is_wrapped { self.expect(closer).map(|()| list) } else { Ok(list) }
    }

    fn diagonal(&mut self, at: usize) -> Outcome<Expression> {
        let list = self.list()?;
        let width = list.len();
        if width > 100 {
            return fail(at, "a block diagonal matrix may have at most 100 blocks");
        }
        let row = |(index, cell)| {
            let zeros = (1..width).map(|_| Expression::new(Form::Zero(None), at));
            let mut row = zeros.collect::<Outcome<Vec<_>>>()?;
            row.insert(index, cell);
            Ok(row)
        };
        block(list.into_iter().enumerate().map(row).collect::<Outcome<_>>()?, at)
    }

    /// The arguments of `eye` or `zeros`. One that is computed, as `size(A, 1)`, is whatever fits.
    pub fn sizes(&mut self) -> Outcome<Vec<Option<String>>> {
        let is_tuple = self.accept("(");
        let mut sizes = Vec::new();
        while sizes.is_empty() || self.accept(",") {
            let mut depth = 0;
            let length = self.tokens.iter().position(|token| {
                depth +=
                    i32::from(token.is_any(&["(", "["])) - i32::from(token.is_any(&[")", "]"]));
                depth < 0 || depth == 0 && token.is(",")
            });
            match length.unwrap_or(0) {
                0 | 1 => sizes.push(Some(self.dimension()?)),
                length => {
                    self.tokens = &self.tokens[length..];
                    sizes.push(None);
                }
            }
        }
        if is_tuple { self.expect(")").map(|()| sizes) } else { Ok(sizes) }
    }

    pub fn dimension(&mut self) -> Outcome<String> {
        let at = self.at();
        match self.take(Kind::Name).or_else(|| self.take(Kind::Number)) {
            Some(size) if size.kind == Kind::Name || size.is("1") => Ok(size.text.clone()),
            Some(_) => {
                fail(at, "identities are decided for all sizes at once: write a name such as n")
            }
            None => self.unexpected("the name of a dimension, or 1"),
        }
    }
}

fn product(list: Vec<Expression>, at: usize) -> Outcome<Expression> {
    let factor = |value: Expression| Factor { link: Link::Times, at: value.at, value };
    joined(list.into_iter().map(factor).collect(), at)
}
