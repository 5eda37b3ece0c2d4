//! Tells a word that is a name, such as `Sigma`, from one that is a product, such as `AB`.

use super::dialects::Rules;
use super::guesses::{Notes, Standing};
use super::items::{FUNCTIONS, Item};
use super::lines::{DECLARES, Line, is_property};
use super::operators::refusal;
use crate::error::quoted;
use crate::lexer::{greek, token::Kind};
use crate::options::Dialect;
use crate::text::is_listed;
use std::collections::BTreeSet;

/// The names that these lines declare or assign, each with its line. The last is the claim.
pub fn bound(lines: &[Line]) -> impl Iterator<Item = (&Item, &Line)> {
    let claim = lines.iter().rposition(|line| !line.is_given);
    lines.iter().enumerate().flat_map(move |(index, line)| {
        let count = line
            .items
            .iter()
            .take_while(|item| item.is_variable() && !is_property(&item.text) || item.is(","))
            .count();
        let (names, rest) = line.items.split_at(count);
        let is_list = !names.windows(2).any(|pair| pair[0].is_variable() && pair[1].is_variable());
        let binds = |sign: &Item| {
            sign.is_any(&DECLARES)
                || sign.is_any(&[":=", "<-"])
                || is_property(&sign.text)
                || sign.is("=") && Some(index) != claim && !line.is_assumed
        };
        let is_bound = is_list && rest.first().is_some_and(binds);
        names
            .iter()
            .filter(move |item| is_bound && item.is_variable())
            .map(move |name| (name, line))
    })
}

/// The letters of a word, each with its digits or its subscript, as TeX would set them.
pub fn pieces(word: &str) -> Vec<&str> {
    let starts = word
        .char_indices()
        .filter(|(at, sign)| *at == 0 || sign.is_alphabetic() && !word[..*at].ends_with('_'));
    let starts: Vec<_> = starts.map(|(at, _)| at).chain([word.len()]).collect();
    starts.windows(2).map(|pair| &word[pair[0]..pair[1]]).collect()
}

/// Whether it can be pronounced, or has an index such as `_ij`.
pub fn is_word(word: &str) -> bool {
    let runs = || word.split(|sign: char| !sign.is_ascii_lowercase());
    let tail = || word.chars().skip(1);
    greek::from_latex(word).is_some()
        || word == "Id"
        || runs().any(|run| run.len() >= 4)
        || word.len() > 2
            && tail().all(|sign| sign.is_ascii_lowercase())
            && tail().any(|sign| "aeio".contains(sign))
        || word
            .split('_')
            .skip(1)
            .any(|index| index.bytes().take_while(u8::is_ascii_lowercase).count() > 1)
}

pub fn split(lines: &mut [Line], rules: &Rules, notes: &mut Notes) {
    let is_latex = rules.dialect == Dialect::Latex;
    let all = || lines.iter().flat_map(|line| &line.items);
    let has_sign = all().any(|item| item.is_any(&["*", "@", "%*%", "**", ".*"])) && !is_latex;
    let is_typeset = |word: &str| !has_sign && !rules.is_script && !is_word(word);
    let is_capitals =
        |word: &str| word.chars().all(|sign| sign.is_uppercase() || sign.is_numeric());
    let mut letters = BTreeSet::from(["I"]);
    for word in all().filter(|item| item.is_variable()).map(|item| &*item.text) {
        let pieces = pieces(word);
        letters.extend(
            pieces.iter().filter(|_| {
                pieces.len() == 1 || is_typeset(word) || !has_sign && is_capitals(word)
            }),
        );
    }
    let is_product = |word: &str| {
        let occur = pieces(word).iter().all(|piece| letters.contains(piece));
        let is_name = word == "Id"
            || greek::from_latex(word).is_some()
            || refusal(word).is_some()
            || is_listed(FUNCTIONS, &word.to_lowercase())
            || word.len() > 24;
        let scales_identity =
            !rules.is_script && word.len() == 2 && word.ends_with('I') && !is_capitals(word);
        !is_name
            && (is_typeset(word)
                || scales_identity
                || occur && (!rules.is_script || !has_sign || is_capitals(word)))
    };
    // `AB = BA` looks like a definition, but is an assumption.
    let is_relation = |word: &str, line: &Line| {
        let factors =
            line.items[2..].iter().filter(|item| !item.is_any(&["*", "@", "%*%", "**", "."]));
        let is_unused = all().filter(|item| item.is(word)).count() == 1;
        line.items[1].is("=")
            && is_product(word)
            && !factors.clone().map(|item| &*item.text).eq(pieces(word))
            && (is_unused && !rules.is_script
                || factors.count() == line.items.len() - 2 && line.items.len() < 4
                || !has_sign && !rules.is_script)
    };
    let names = bound(lines).filter(|(name, line)| {
        pieces(&name.text).len() == 1 || line.items.len() < 3 || !is_relation(&name.text, line)
    });
    let names: BTreeSet<_> = names.map(|(name, _)| name.text.clone()).collect();
    let products: BTreeSet<_> = all()
        .filter(|item| {
            item.is_variable() && !is_property(&item.text) && pieces(&item.text).len() > 1
        })
        .filter(|item| {
            !names.contains(&item.text)
                && (item.font != "_rm" || is_capitals(&item.text))
                && is_product(&item.text)
        })
        .map(|item| item.text.clone())
        .collect();

    for line in lines.iter_mut().filter(|line| !line.items.iter().any(|item| item.is(":"))) {
        // The depth of the braces in a subscript, where nothing is split.
        let (mut split, mut depth) = (Vec::<Item>::new(), 0);
        for mut item in std::mem::take(&mut line.items) {
            let is_index = split.last().is_some_and(|last| last.is("_"));
            depth += i32::from(item.is("{") && (is_index || depth > 0))
                - i32::from(item.is("}") && depth > 0);
            if is_index && item.is_variable() && !is_word(&item.text) && depth == 0 {
                // TeX lowers one letter.
                let rest = item
                    .text
                    .split_off(pieces(&item.text).first().map_or(0, |letter| letter.len()));
                split.push(item.clone());
                (item.text, item.follows_space) = (rest, false);
            } else if depth > 0
                || is_index
                || item.kind != Kind::Name
                || !products.contains(&item.text)
            {
                split.push(item);
                continue;
            }
            let ways =
                ["is a product", "is one name", "write `*` between factors, or declare the name"];
            if !is_latex
                && !item.text.is_empty()
                && notes.departs(("words", Standing::Aside), &quoted(&item.text), ways)
            {
                split.push(item);
                continue;
            }
            for (piece, index) in pieces(&item.text).into_iter().zip(0..) {
                let follows_space = item.follows_space && index == 0;
                split.push(Item { text: piece.into(), follows_space, ..item.clone() });
            }
        }
        line.items = split;
    }
}
