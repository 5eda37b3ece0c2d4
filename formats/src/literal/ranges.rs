//! Writes out ranges of variables: Macaulay2's `x_1..x_3` and `a..d`, and Singular's `a(1..4)`.

use crate::error::Outcome;
use crate::lexer::dialect::System;
use crate::lexer::token::{Kind, Token, pair_brackets};
use std::sync::LazyLock;

/// Tokens borrow their text, so every index and letter is kept here.
pub static INDICES: LazyLock<Vec<String>> =
    LazyLock::new(|| (0..1000).map(|n| n.to_string()).collect());
const LETTERS: &str = "abcdefghijklmnopqrstuvwxyz";

/// Beyond so many new tokens, ranges stay as they are and are refused where they are entries.
const MOST_ADDED: usize = 100_000;

/// A range: its first member, the place of the token that varies, and the texts for that token.
struct Range<'a, 'b> {
    member: Vec<Token<'a>>,
    varying: usize,
    texts: Vec<&'static str>,
    rest: &'b [Token<'a>],
}

fn indices(first: &str, last: &str) -> Option<Vec<&'static str>> {
    let texts = INDICES.get(first.parse().ok()?..=last.parse().ok()?)?;
    Some(texts.iter().map(String::as_str).collect())
}

fn letters(first: &str, last: &str) -> Option<Vec<&'static str>> {
    let place = |name: &str| LETTERS.find(name).filter(|_| name.len() == 1);
    Some((place(first)?..=place(last)?).map(|at| &LETTERS[at..=at]).collect())
}

fn range<'a, 'b>(tokens: &'b [Token<'a>], system: System) -> Option<Range<'a, 'b>> {
    let are = |tokens: &[&Token], signs: &[&str]| tokens.iter().zip(signs).all(|(t, s)| t.is(s));
    let (member, varying, texts, rest) = match (system, tokens) {
        (System::Macaulay2, [x, a, first, b, c, y, d, last, rest @ ..])
            if are(&[a, b, c, y, d], &["_", ".", ".", x.text, "_"]) =>
        {
            (vec![*x, *a, *first], 2, indices(first.text, last.text)?, rest)
        }
        (System::Macaulay2, [first, a, b, last, rest @ ..]) if are(&[a, b], &[".", "."]) => {
            (vec![*first], 0, letters(first.text, last.text)?, rest)
        }
        // The second point has become part of a number.
        (System::Singular, [x, a, first, b, last, c, rest @ ..])
            if are(&[a, b, c], &["(", ".", ")"]) =>
        {
            (vec![*x, *a, *first, *c], 2, indices(first.text, last.text.strip_prefix('.')?)?, rest)
        }
        _ => return None,
    };
    let stands_alone =
        rest.first().is_none_or(|next| next.kind == Kind::Close || next.is_any(&[",", ";"]));
    (tokens[0].kind == Kind::Name && stands_alone && !texts.is_empty()).then_some(Range {
        member,
        varying,
        texts,
        rest,
    })
}

pub fn write_out<'a>(tokens: Vec<Token<'a>>, system: System) -> Outcome<Vec<Token<'a>>> {
    if !matches!(system, System::Macaulay2 | System::Singular) {
        return Ok(tokens);
    }
    let (mut written, mut rest) = (Vec::<Token>::new(), &tokens[..]);
    while let [next, later @ ..] = rest {
        let before = || written.iter().rfind(|token| token.kind != Kind::Newline);
        let starts_item = next.kind == Kind::Name
            && before().is_some_and(|t| t.kind == Kind::Open || t.is_any(&[",", "="]));
        let has_room = written.len() + rest.len() < tokens.len() + MOST_ADDED;
        let Some(mut range) = (starts_item && has_room).then(|| range(rest, system)).flatten()
        else {
            written.push(*next);
            rest = later;
            continue;
        };
        for text in range.texts {
            range.member[range.varying].text = text;
            written.extend(range.member.iter().copied().chain([Token::new(
                Kind::Sign,
                ",",
                next.at,
            )]));
        }
        written.pop();
        rest = range.rest;
    }
    pair_brackets(&mut written)?;
    Ok(written)
}
