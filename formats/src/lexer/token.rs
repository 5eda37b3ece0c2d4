//! Tokens, and runs of them that can be taken apart at their outermost level.

use crate::error::{Outcome, fail, quoted};

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Number,
    Name,
    /// The content of a quoted string.
    Text,
    Sign,
    Open,
    Close,
    Newline,
}

#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub at: usize,
    pub follows_space: bool,
    /// For an opening bracket, the number of tokens through its partner. Otherwise 1.
    pub length: usize,
}

impl<'a> Token<'a> {
    pub fn new(kind: Kind, text: &'a str, at: usize) -> Self {
        Self { kind, text, at, follows_space: false, length: 1 }
    }

    pub fn is(&self, text: &str) -> bool {
        self.kind != Kind::Text && self.text == text
    }

    pub fn is_any(&self, texts: &[&str]) -> bool {
        self.kind != Kind::Text && texts.contains(&self.text)
    }

    pub fn starts_operand(&self) -> bool {
        matches!(self.kind, Kind::Number | Kind::Name | Kind::Text | Kind::Open)
    }

    pub fn unexpected<T>(&self, wanted: &str) -> Outcome<T> {
        fail(self.at, format!("expected {wanted}, found {}", quoted(self.text)))
    }
}

/// Each raised character, and below it the one that it stands for.
const SUPERSCRIPTS: [&str; 2] = ["⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ᵀᵗᴴⁿᵐᵏᵖˣ", "0123456789+-TtHnmkp*"];

pub fn lowered(sign: char) -> Option<&'static str> {
    let index = SUPERSCRIPTS[0].chars().position(|raised| raised == sign)?;
    Some(&SUPERSCRIPTS[1][index..=index])
}

pub fn is_superscript(sign: char) -> bool {
    !sign.is_ascii() && lowered(sign).is_some()
}

/// Sets the length of each opening bracket, and requires that the brackets match.
pub fn pair_brackets(tokens: &mut [Token]) -> Outcome<()> {
    let mut open = Vec::new();
    for index in 0..tokens.len() {
        let Token { kind, text, at, .. } = tokens[index];
        if kind == Kind::Open {
            open.push(index);
        } else if kind == Kind::Close {
            let Some(start) = open.pop() else {
                return fail(at, format!("`{text}` closes nothing"));
            };
            let opener = tokens[start].text;
            if !matches!(
                (opener, text),
                ("(", ")") | ("[", "]") | ("{", "}") | ("<", ">") | ("\\{", "\\}")
            ) {
                return fail(at, format!("`{text}` does not match the open `{opener}`"));
            }
            tokens[start].length = index - start + 1;
        }
    }
    let unclosed = |start: usize| fail(tokens[start].at, "this bracket is never closed");
    open.pop().map_or(Ok(()), unclosed)
}

/// Tokens with matched brackets. `at` is their place, which an empty run has too.
#[derive(Clone, Copy)]
pub struct Run<'a> {
    pub tokens: &'a [Token<'a>],
    pub at: usize,
}

impl<'a> Run<'a> {
    /// Drops line ends at both sides.
    pub fn new(mut tokens: &'a [Token<'a>], at: usize) -> Self {
        while let [Token { kind: Kind::Newline, .. }, rest @ ..]
        | [rest @ .., Token { kind: Kind::Newline, .. }] = tokens
        {
            tokens = rest;
        }
        Self { tokens, at: tokens.first().map_or(at, |first| first.at) }
    }

    pub fn is_empty(self) -> bool {
        self.tokens.is_empty()
    }

    pub fn starts_with(self, text: &str) -> bool {
        self.tokens.first().is_some_and(|first| first.is(text))
    }

    pub fn after(self, count: usize) -> Self {
        Self::new(&self.tokens[count..], self.tokens[..count].last().map_or(self.at, |t| t.at))
    }

    pub fn before(self, count: usize) -> Self {
        Self::new(&self.tokens[..count], self.at)
    }

    /// The tokens outside all brackets and the outermost opening brackets, with their indices.
    pub fn outermost(self) -> impl Iterator<Item = (usize, &'a Token<'a>)> + Clone {
        let at = move |index| Some((index, self.tokens.get(index)?));
        std::iter::successors(at(0), move |(index, token): &(usize, &Token)| {
            at(index + token.length)
        })
    }

    pub fn find(self, signs: &[&str]) -> Option<usize> {
        self.outermost().find(|(_, token)| token.is_any(signs)).map(|(index, _)| index)
    }

    pub fn has(self, sign: &str) -> bool {
        self.find(&[sign]).is_some()
    }

    /// The parts between these signs, empty ones included.
    pub fn split(self, signs: &[&str]) -> Vec<Self> {
        let (mut parts, mut start) = (Vec::new(), 0);
        for (index, sign) in self.outermost().filter(|(_, token)| token.is_any(signs)) {
            parts.push(Self::new(&self.tokens[start..index], sign.at));
            start = index + 1;
        }
        parts.push(self.after(start));
        parts
    }

    /// The parts between commas. A last comma is allowed.
    pub fn items(self) -> Vec<Self> {
        let mut items = self.split(&[","]);
        items.pop_if(|last| last.is_empty());
        items
    }

    /// What is between the brackets, if the run is one group that opens with one of these.
    pub fn inside(self, openers: &[&str]) -> Option<Self> {
        let [open, inner @ .., close] = self.tokens else { return None };
        (open.is_any(openers) && open.length == self.tokens.len())
            .then(|| Self::new(inner, close.at))
    }

    /// The group that opens at this index, brackets included.
    pub fn group(self, index: usize) -> Self {
        Self::new(&self.tokens[index..index + self.tokens[index].length], self.at)
    }

    /// The entries of a row with commas or spaces. `a -b` is two, but `a - b` and `a-b` are one.
    pub fn spaced_items(self) -> Vec<Self> {
        let mut entries = Vec::new();
        for item in self.items() {
            let (mut start, mut after_operand) = (0, false);
            for (index, token) in item.outermost().filter(|(_, t)| t.kind != Kind::Newline) {
                let is_prefix = token.is_any(&["+", "-"])
                    && item.tokens.get(index + 1).is_some_and(|next| !next.follows_space);
                if after_operand && token.follows_space && (token.starts_operand() || is_prefix) {
                    entries.push(item.before(index).after(start));
                    start = index;
                }
                after_operand = token.starts_operand() || token.is("'");
            }
            entries.push(item.after(start));
        }
        entries
    }
}
