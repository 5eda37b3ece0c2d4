//! Cuts the items into lines, each with one declaration, definition or claim.

use super::guesses::Notes;
use super::items::Item;
use crate::error::{Outcome, fail, quoted};
use crate::lexer::token::Kind;
use crate::text::is_listed;

const OPERATORS: [&str; 13] =
    ["+", "-", "*", "**", "@", "%*%", "/", "=", "==", "≈", ":=", "<-", "∈"];
pub const DECLARES: [&str; 4] = [":", "∈", "≻", ">"];
/// What follows one of these words is given, wherever it stands.
const CONDITIONS: &str = "where with for if when let given assume assuming suppose provided";
/// The words of a declaration. Those after `real` say nothing that is not assumed anyway.
const PROPERTIES: &str = "scalar scalars vector vectors symmetric hermitian spd psd positive definite \
    semidefinite nonnegative orthogonal orthonormal skew antisymmetric idempotent square real invertible nonsingular matrix matrices nonzero is are be";
/// A remark with one of these may hold an assumption.
const ASSUMPTIONS: [&str; 9] =
    ["=", "symm", "orthog", "commut", "idemp", "unitary", "hermit", "diagonal", "assum"];

#[derive(Clone, Default)]
pub struct Line {
    pub items: Vec<Item>,
    /// Whether it is a condition, or follows another statement on the same line.
    pub is_given: bool,
    /// Whether a word such as `assume` starts it, so that it defines nothing.
    pub is_assumed: bool,
    pub is_aligned: bool,
    /// Whether nothing can join it to the line before.
    is_separate: bool,
}

pub fn is_property(word: &str) -> bool {
    is_listed(PROPERTIES, &word.to_lowercase())
}

fn is_relation(item: &Item) -> bool {
    item.is_any(&DECLARES) || item.is_any(&["=", "==", "≈", ":=", "<-"]) || is_property(&item.text)
}

impl Line {
    fn is_complete(&self) -> bool {
        self.items.iter().any(is_relation)
    }

    /// Drops the punctuation and the number of an equation at the end.
    fn trim(&mut self, text: &str) {
        let is_tag = |item: &Item| {
            item.kind == Kind::Number || item.is(".") || item.text.len() == 1 && item.is_variable()
        };
        while self.items.pop_if(|last| last.is_any(&[".", ","])).is_some() {}
        let tag = self.items.iter().rev().skip(1).take(4).take_while(|item| is_tag(item)).count();
        if let Some([before, open, number, ..]) =
            self.items.len().checked_sub(tag + 3).map(|start| &self.items[start..])
            && open.is("(")
            && number.kind == Kind::Number
            && (before.kind != Kind::Sign || before.is_any(&[".", ",", "'"]))
            && !before.is_function()
            && (text[..open.at].ends_with([' ', '\t', '\n', '~'])
                || text[..open.at].ends_with("quad"))
            && self.items[self.items.len() - 1].is(")")
            && self.is_complete()
        {
            self.items.truncate(self.items.len() - tag - 2);
            while self.items.pop_if(|last| last.is_any(&[".", ","])).is_some() {}
        }
    }
}

pub fn cut(
    text: &str,
    items: &[Item],
    is_latex: bool,
    is_script: bool,
    notes: &mut Notes,
) -> Outcome<Vec<Line>> {
    let (mut parts, mut open, mut displays) = (vec![Line::default()], Vec::new(), 0usize);
    let mut rest = items;
    while let Some((item, after)) = rest.split_first() {
        rest = after;
        let line = parts.last_mut().expect("there is always one");
        let word = if item.is_variable()
            && (!is_script
                || item.is("assume")
                    && line.items.is_empty()
                    && rest.first().is_some_and(|next| next.kind != Kind::Sign))
        {
            item.text.to_lowercase()
        } else {
            String::new()
        };
        let next = |texts: &[&str]| rest.first().is_some_and(|next| next.is_any(texts));
        let is_remark = item.is("\\remark")
            || item.is("&") && next(&["&"]) && line.is_complete()
            || item.is("(")
                && rest.first().is_some_and(|next| {
                    next.font == "_rm" && next.text.len() > 1 && next.is_variable()
                });
        let (is_separate, is_given) = match &*item.text {
            _ if item.kind == Kind::Text => {
                line.items.push(item.clone());
                continue;
            }
            _ if is_remark && open.is_empty() => {
                let ends =
                    |item: &Item| item.is_any(&["\\\\", "\\end"]) || displays == 0 && item.is("\n");
                let remark;
                (remark, rest) = rest.split_at(rest.iter().position(ends).unwrap_or(rest.len()));
                skip_remark(item, remark, notes)?;
                continue;
            }
            // Braces around a whole equation do not show.
            "{" if is_latex && open.is_empty() && holds_equation(rest) => continue,
            "}" if is_latex && open.is_empty() => continue,
            "\n" if displays > 0 || open.last().is_some_and(|open| *open != "[" || is_latex) => {
                continue;
            }
            "\n" if !open.is_empty()
                && line
                    .items
                    .last()
                    .is_some_and(|last| last.is_any(&OPERATORS) || last.is(",")) =>
            {
                continue;
            }
            "\\quad" if open.last() == Some(&"[") => {
                line.items.push(Item::new(Kind::Sign, "&", item.at));
                continue;
            }
            "\\quad" | "&" | "\\\\" if !open.is_empty() => continue,
            "&" if !line.items.is_empty() => continue,
            "\\begin" | "\\end" => {
                displays = displays.saturating_add_signed(if item.is("\\begin") { 1 } else { -1 });
                (false, false)
            }
            "\n" | "\\\\" if open.is_empty() => {
                (false, line.is_given && line.items.last().is_none_or(|last| last.is(",")))
            }
            "\\quad" => (false, line.is_given || line.is_complete()),
            ";" if open.is_empty() => (true, line.is_given && line.items.is_empty()),
            "." if open.is_empty()
                && (is_latex || next(&["Then"]))
                && text[item.at..].starts_with(". ") =>
            {
                (true, false)
            }
            "⟹" if open.is_empty() => {
                // All before it in the same statement is given.
                let start =
                    parts.iter().rposition(|part| part.is_separate && !part.is_given).unwrap_or(0);
                parts[start..].iter_mut().for_each(|part| part.is_given = true);
                parts.push(Line { is_separate: true, ..Line::default() });
                continue;
            }
            _ if open.is_empty() && (word == "then" || is_listed(CONDITIONS, &word)) => {
                rest = rest
                    .get(usize::from(next(&["all", "any", "every", "that"]))..)
                    .unwrap_or_default();
                (true, word != "then")
            }
            _ if open.is_empty() && (item.is(",") || word == "and") => {
                let goes_on = rest.first().is_some_and(|next| is_property(&next.text))
                    || next(&["\n"]) && line.is_given;
                let is_tuple = is_script && !line.items.iter().any(|item| item.is_any(&DECLARES));
                if goes_on || is_tuple || !line.is_complete() {
                    line.items.push(Item::new(Kind::Sign, ",", item.at));
                    continue;
                }
                (!next(&["\n", "\\\\", "\\quad"]), line.is_given || !next(&["\n", "\\\\"]))
            }
            _ => {
                match item.kind {
                    Kind::Open => open.push(&*item.text),
                    Kind::Close => _ = open.pop(),
                    _ => {}
                }
                line.items.push(item.clone());
                continue;
            }
        };
        let is_separate = is_separate || line.is_separate && line.items.is_empty();
        let is_assumed = word.starts_with("assum") || word == "suppose";
        parts.push(Line {
            items: Vec::new(),
            is_given,
            is_assumed,
            is_aligned: displays > 0,
            is_separate,
        });
    }
    Ok(joined(text, parts, is_latex))
}

/// Whether the group that has just been opened has a `=` in it.
fn holds_equation(rest: &[Item]) -> bool {
    let mut depth = 1;
    let mut inside = rest.iter().take_while(|item| {
        depth += i32::from(item.kind == Kind::Open) - i32::from(item.kind == Kind::Close);
        depth > 0
    });
    inside.any(|item| item.is("="))
}

fn skip_remark(start: &Item, remark: &[Item], notes: &mut Notes) -> Outcome<()> {
    let words: Vec<_> =
        remark.iter().filter(|item| !item.is_any(&["&", "\\remark", "\n", "\\quad"])).collect();
    let text = words
        .iter()
        .map(|item| &*item.text)
        .collect::<Vec<_>>()
        .join(" ")
        .replace("( ", "(")
        .replace(" )", ")");
    if start.is("&") && words.first().is_some_and(|first| first.font != "_rm" && !first.is("(")) {
        return fail(
            words[0].at,
            "a second column: give each equation a row, and put a remark in `\\text`",
        );
    } else if ASSUMPTIONS.iter().any(|word| text.to_lowercase().contains(word)) {
        let advice = "declare what it assumes, or delete it";
        notes.trust_only_a_proof(
            start.at,
            format!("the remark {} is not read; {advice}", quoted(&text)),
        );
    }
    notes.warn(format!("skipped the remark {}", quoted(&text)));
    Ok(())
}

/// An operator joins two lines. In LaTeX, so does the lack of a relation.
fn joined(text: &str, parts: Vec<Line>, is_latex: bool) -> Vec<Line> {
    let mut lines = Vec::<(Line, bool)>::new();
    let parts: Vec<_> =
        parts.into_iter().filter(|part| part.items.iter().any(|item| !item.is("&"))).collect();
    let count = parts.len();
    for (index, mut part) in parts.into_iter().enumerate() {
        let is_indented = part.items[0].is("&");
        part.items.drain(..usize::from(is_indented));
        let (first, is_complete) = (&part.items[0], part.is_complete());
        let is_tag = first.is("(")
            && part.items.len() <= 5
            && part.items.get(1).is_some_and(|n| n.kind == Kind::Number);
        let continues = |(last, was_complete): &&mut (Line, bool)| {
            last.items[last.items.len() - 1].is_any(&OPERATORS)
                || first.is_any(&OPERATORS)
                    && !(*was_complete && is_complete && first.is_any(&["+", "-"]))
                || is_latex && !*was_complete
                || !is_complete && (is_tag || is_latex && (is_indented || index + 1 == count))
        };
        match lines
            .last_mut()
            .filter(|last| (!part.is_separate || is_tag && !is_complete) && continues(last))
        {
            Some((last, was_complete)) => {
                last.items.extend(part.items);
                *was_complete |= is_complete;
                if is_tag {
                    last.trim(text);
                }
            }
            None => lines.push((part, is_complete)),
        }
    }
    lines.iter_mut().for_each(|line| line.0.trim(text));
    lines.into_iter().map(|line| line.0).filter(|line| !line.items.is_empty()).collect()
}
