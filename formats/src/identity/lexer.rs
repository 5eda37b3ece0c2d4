//! Cuts an identity into tokens, with one spelling for each sign.

use super::dialect::Dialect;
use super::syntax::is_small;
use crate::error::{Outcome, fail};
use crate::names::Names;
use std::collections::BTreeMap;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Name,
    Number,
    Sign,
    Quoted,
}

#[derive(Clone)]
pub struct Token {
    pub kind: Kind,
    pub text: String,
    pub at: usize,
    /// Whether a space comes before it.
    pub is_spaced: bool,
}

impl Token {
    pub fn is(&self, text: &str) -> bool {
        self.kind != Kind::Quoted && self.text == text
    }

    pub fn is_any(&self, texts: &[&str]) -> bool {
        texts.iter().any(|text| self.is(text))
    }
}

/// Each spelling, longest first, and the tokens that it stands for.
#[rustfmt::skip]
const SIGNS: [(&str, &str); 24] = [
    ("===", "="), ("==", "="), (":=", ":="), ("≔", ":="), ("**", "**"), (".*", ".*"), ("./", ".*"),
    (".^", ".*"), (".\\", ".*"), (".'", "'"), ("′", "'"), ("’", "'"), ("ᵀ", "'"), ("⊤", "T"),
    ("⁻¹", "^ - 1"), ("⁻ᵀ", "^ - T"), ("²", "^ 2"), ("³", "^ 3"), ("−", "-"), ("–", "-"), ("·", "×"),
    ("⋅", "×"), ("∗", "*"), ("≡", "="),
];

/// Python's modules, which say nothing about what a function does.
const MODULES: &str = "np numpy jnp torch scipy sp sympy sym linalg la LA random rng testing";

pub struct Lexer<'a> {
    pub text: &'a str,
    pub at: usize,
    pub dialect: Dialect,
    pub tokens: Vec<Token>,
    pub warnings: Vec<String>,
    pub is_spaced: bool,
    /// How many LaTeX matrices are open.
    pub matrices: usize,
    pub names: Names,
    /// Whether each name was first seen in bold.
    pub bold: BTreeMap<String, bool>,
}

pub fn tokens(text: &str, dialect: Dialect) -> Outcome<(Vec<Token>, Vec<String>)> {
    let mut lexer = Lexer {
        text,
        at: 0,
        dialect,
        tokens: Vec::new(),
        warnings: Vec::new(),
        is_spaced: false,
        matrices: 0,
        names: Names::default(),
        bold: BTreeMap::new(),
    };
    while let Some(next) = lexer.rest().chars().next() {
        lexer.step(next)?;
    }
    Ok((lexer.tokens, lexer.warnings))
}

impl<'a> Lexer<'a> {
    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    pub fn accept(&mut self, start: &str) -> bool {
        let found = self.rest().starts_with(start);
        self.at += if found { start.len() } else { 0 };
        found
    }

    pub fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let taken = &rest[..rest.find(|next| !wanted(next)).unwrap_or(rest.len())];
        self.at += taken.len();
        taken
    }

    pub fn push(&mut self, kind: Kind, text: &str, at: usize) {
        let is_spaced = std::mem::take(&mut self.is_spaced);
        self.tokens.push(Token { kind, text: text.into(), at, is_spaced });
    }

    fn step(&mut self, next: char) -> Outcome<()> {
        let (start, rest) = (self.at, self.rest());
        let starts_line = self.tokens.last().is_none_or(|last| last.is_any(&["\n", ";"]));
        let opens_string = next == '"'
            || next == '\''
                && self.dialect.has_strings
                && self.tokens.last().is_some_and(|last| last.is("("));
        let continued = rest.strip_prefix("...").or(rest.strip_prefix('\\'));
        if matches!(next, '#' | '%')
            || starts_line
                && ["import ", "from ", "SetNonCommutative[", "SNC[", "<<"]
                    .iter()
                    .any(|word| rest.starts_with(word))
        {
            self.take_while(|next| next != '\n');
        } else if starts_line && (self.accept(">>>") || self.accept(">>") || self.accept("assert "))
        {
        } else if starts_line && self.accept("field:") {
            let name = self.take_while(|next| !"\n;#".contains(next));
            self.push(Kind::Sign, "field:", start);
            self.push(Kind::Quoted, name.trim(), start);
        } else if let Some(line) = continued.and_then(|rest| rest.strip_prefix('\n')) {
            (self.at, self.is_spaced) = (self.text.len() - line.len(), true);
        } else if next != '\n' && next.is_whitespace() {
            (self.at, self.is_spaced) = (start + next.len_utf8(), true);
        } else if opens_string {
            self.at += 1;
            let inside = self.take_while(|sign| sign != next && sign != '\n');
            if !self.accept(&rest[..1]) {
                return fail(start, "this quote is not closed");
            }
            self.push(Kind::Quoted, inside, start);
        } else if let Some((spelling, meant)) = SIGNS.iter().find(|sign| rest.starts_with(sign.0)) {
            self.at += spelling.len();
            for text in meant.split(' ') {
                let kind = match text {
                    "T" => Kind::Name,
                    "1" | "2" | "3" => Kind::Number,
                    _ => Kind::Sign,
                };
                self.push(kind, text, start);
            }
        } else if rest.strip_prefix('.').unwrap_or(rest).starts_with(|c: char| c.is_ascii_digit()) {
            self.number()?;
        } else if self.dialect.is_latex && self.latex(next)? {
        } else if next.is_alphabetic() {
            self.word()?;
        } else {
            self.at += next.len_utf8();
            self.push(Kind::Sign, &rest[..next.len_utf8()], start);
        }
        Ok(())
    }

    fn number(&mut self) -> Outcome<()> {
        let (start, is_digit) = (self.at, |next: char| next.is_ascii_digit());
        let whole = self.take_while(is_digit);
        let is_point = |rest: &str| !rest.starts_with(['*', '/', '^', '.']);
        if self.rest().strip_prefix('.').is_some_and(is_point) {
            self.at += 1;
            self.take_while(is_digit);
        }
        let exponent = self.rest().strip_prefix(['e', 'E']).filter(|_| !self.dialect.is_latex);
        if let Some(digits) = exponent.map(|rest| rest.strip_prefix(['+', '-']).unwrap_or(rest))
            && digits.starts_with(is_digit)
        {
            self.at = self.text.len() - digits.trim_start_matches(is_digit).len();
        }
        let text = self.text[start..self.at].trim_end_matches('.');
        if whole.len() > 1 && whole.starts_with('0') {
            return fail(start, "a leading zero: is the comma a decimal or thousands mark?");
        } else if !self.dialect.is_latex && self.rest().starts_with(['i', 'j']) {
            return fail(start, "an imaginary number is not rational; a product needs `*`");
        }
        self.push(Kind::Number, text, start);
        if text == "0" && self.accept("_") {
            self.argument()?;
        }
        Ok(())
    }

    fn word(&mut self) -> Outcome<()> {
        let start = self.at;
        let is_inner = |next: char| next == '_' || next.is_alphanumeric() && !"ᵀ²³".contains(next);
        let word = self.take_while(is_inner);
        let is_module = MODULES.split(' ').any(|module| module == word)
            && self.rest().strip_prefix('.').is_some_and(|rest| !rest.starts_with(['T', '\'']));
        if is_module {
            self.at += 1;
        } else if word.len() == 1
            && !is_small(word)
            && !self.dialect.is_matlab
            && !self.dialect.is_numpy
            && let Some(argument) = self.argument_of_function()?
        {
            self.name(
                &format!("{word}({argument})"),
                &format!("{word}_{}", argument.trim()),
                start,
            )?;
        } else if self.dialect.splits_capitals && word.chars().skip(1).all(char::is_uppercase) {
            for (offset, letter) in word.char_indices() {
                self.name(&letter.to_string(), &letter.to_string(), start + offset)?;
            }
        } else if word == "inv" {
            self.push(Kind::Name, word, start);
        } else {
            self.name(word, word, start)?;
        }
        Ok(())
    }

    /// Adds a name. Different spellings get different names.
    pub fn name(&mut self, spelling: &str, wanted: &str, at: usize) -> Outcome<()> {
        let name = match self.names.get(spelling) {
            Some(name) => name.to_owned(),
            None => self.names.assign(spelling, wanted, at)?,
        };
        self.push(Kind::Name, &name, at);
        Ok(())
    }
}
