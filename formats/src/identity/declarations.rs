//! The lines that give variables their shapes, in the notation of ncrank or of another system.

use super::lexer::Kind;
use super::parser::Parser;
use super::syntax::Declaration;
use crate::error::{Outcome, fail};

const RANDOM: [&str; 4] = ["rand", "randn", "standard_normal", "random"];

impl Parser<'_> {
    /// The names at the start of the line and their declaration, if the line is one.
    pub fn declaration(&mut self) -> Outcome<Option<(Vec<String>, Declaration)>> {
        let (line, mut names) = (self.tokens, Vec::new());
        while let Some(name) = self.take(Kind::Name) {
            names.push(name.text.clone());
            if !self.accept(",") {
                break;
            }
        }
        let declaration = if names.is_empty() {
            None
        } else if self.accept(":") {
            Some(self.shape()?)
        } else if self.accept("∈") {
            Some(self.space()?)
        } else if self.accept("=") {
            self.constructor()?
        } else {
            None
        };
        if declaration.is_none() {
            self.tokens = line;
        }
        Ok(declaration.map(|declaration| (names, declaration)))
    }

    /// `m x n`, `n x n symmetric`, `symmetric` or `scalar`.
    fn shape(&mut self) -> Outcome<Declaration> {
        let at = self.at();
        if self.accept("scalar") || self.accept("scalars") {
            return Ok(Declaration::scalar());
        }
        let mut is_symmetric = self.accept("symmetric");
        let mut shape = None;
        if !is_symmetric || !self.tokens.is_empty() {
            let rows = self.dimension()?;
            shape = Some(match rows.split_once('x') {
                Some((rows, cols)) if rows.len() * cols.len() == 1 => (rows.into(), cols.into()),
                _ if ["x", "×", "*", "by"].iter().any(|sign| self.accept(sign)) => {
                    (rows, self.dimension()?)
                }
                _ => {
                    return fail(
                        at,
                        "a shape is written `m x n`, `n x 1`, `n x n symmetric` or `scalar`",
                    );
                }
            });
        }
        self.accept(",");
        is_symmetric |= self.accept("symmetric");
        if let Some(word) = self.take(Kind::Name) {
            let advice = "an identity holds for positive definite matrices just if it holds for \
                symmetric ones; for other properties, define the matrix by a formula with `:=`";
            return fail(word.at, format!("the only property is `symmetric`: {advice}"));
        }
        if let Some((rows, cols)) =
            shape.as_ref().filter(|(rows, cols)| is_symmetric && rows != cols)
        {
            return fail(
                at,
                format!("only a square matrix can be symmetric, and this is {rows} x {cols}"),
            );
        }
        let is_symmetric = is_symmetric && shape != Declaration::scalar().shape;
        Ok(Declaration { shape, is_symmetric })
    }

    /// `\mathbb{R}^{m \times n}`, `\mathbb{R}^n` or `\mathbb{R}`.
    fn space(&mut self) -> Outcome<Declaration> {
        if self.accept("S_bb") {
            self.expect("^")?;
            self.accept("{");
            let size = self.dimension()?;
            // What follows says that it is definite, which changes no verdict.
            self.tokens = &[];
            let size = size.split('_').next().unwrap_or_default();
            return Ok(Declaration { is_symmetric: true, ..Declaration::shaped(size, size) });
        } else if !["R", "R_bb", "Q_bb", "C_bb"].iter().any(|field| self.accept(field)) {
            return self.unexpected("`\\mathbb{R}`");
        } else if !self.accept("^") {
            return Ok(Declaration::scalar());
        }
        let is_braced = self.accept("{");
        let rows = self.dimension()?;
        let cols = if self.accept("×") { self.dimension()? } else { "1".into() };
        if is_braced {
            self.expect("}")?;
        }
        Ok(Declaration::shaped(&rows, &cols))
    }

    /// SymPy's symbols, and the random matrices with which a script tries an identity.
    fn constructor(&mut self) -> Outcome<Option<Declaration>> {
        let Some(function) = self.take(Kind::Name).filter(|_| self.accept("(")) else {
            return Ok(None);
        };
        if function.is_any(&["symbols", "Symbol"]) {
            let is_matrix =
                self.tokens.windows(3).any(|w| w[0].is("commutative") && w[2].is("False"));
            self.tokens = &[];
            return Ok(Some(if is_matrix {
                Declaration::default()
            } else {
                Declaration::scalar()
            }));
        } else if function.is("MatrixSymbol") {
            self.take(Kind::Quoted);
            self.expect(",")?;
        } else if !function.is_any(&RANDOM) {
            return Ok(None);
        }
        let sizes = if self.sees(&[")"]) { vec![Some("1".into())] } else { self.sizes()? };
        self.expect(")")?;
        match &sizes[..] {
            [Some(rows), Some(cols)] => Ok(Some(Declaration::shaped(rows, cols))),
            [Some(size)] if !self.dialect.is_numpy || size == "1" => {
                Ok(Some(Declaration::shaped(size, size)))
            }
            _ => fail(function.at, "give the rows and the columns, each as a name or as 1"),
        }
    }
}
