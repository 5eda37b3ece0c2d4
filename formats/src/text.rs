//! Pieces of text that know their place, and the markup that copying leaves around a matrix.

use std::{borrow::Cow, ops::Range};

/// A part of the decoded text, with its byte offset.
#[derive(Clone, Copy)]
pub struct Piece<'a> {
    pub text: &'a str,
    pub at: usize,
}

impl AsRef<str> for Piece<'_> {
    fn as_ref(&self) -> &str {
        self.text
    }
}

impl<'a> Piece<'a> {
    pub fn whole(text: &'a str) -> Self {
        Self { text, at: 0 }
    }

    /// The piece for a string that was cut from this one.
    pub fn part(self, text: &'a str) -> Self {
        Self { text, at: self.at + (text.as_ptr().addr() - self.text.as_ptr().addr()) }
    }

    pub fn trim(self) -> Self {
        self.part(self.text.trim())
    }

    pub fn range(self) -> Range<usize> {
        self.at..self.at + self.text.len()
    }

    pub fn words(self) -> impl Iterator<Item = Self> + Clone {
        self.text.split_ascii_whitespace().map(move |word| self.part(word))
    }
}

/// The lines that are not blank, untrimmed.
pub fn lines(text: &str) -> impl DoubleEndedIterator<Item = Piece<'_>> + Clone {
    text.lines().filter(|line| !line.trim().is_empty()).map(|line| Piece::whole(text).part(line))
}

pub fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Overwrites a range with spaces, so that every other offset stays as it is.
pub fn blank(text: &mut String, range: Range<usize>) {
    text.replace_range(range.clone(), &" ".repeat(range.len()));
}

/// Blanks a Markdown code fence around the whole text, and a terminal's colour codes.
pub fn without_markup(text: &str) -> Cow<'_, str> {
    let mut plain = Cow::Borrowed(text);
    let mut all = lines(text).map(Piece::trim);
    if let (Some(first), Some(last)) = (all.next(), all.next_back())
        && let Some(language) = first.text.strip_prefix("```")
        && language.chars().all(char::is_alphanumeric)
        && last.text == "```"
    {
        blank(plain.to_mut(), first.range());
        blank(plain.to_mut(), last.range());
    }
    for (start, _) in text.match_indices('\u{1b}') {
        let Some(code) = text[start + 1..].strip_prefix('[') else { continue };
        let rest = code.trim_start_matches(|next: char| next.is_ascii_digit() || next == ';');
        let end = text.len() - rest.len() + 1;
        // Spaces in the middle of an entry could split it in two.
        let is_edge = |next: Option<char>| next.is_none_or(|c| " \n\t,;[]{}\u{1b}".contains(c));
        if rest.starts_with('m')
            && (is_edge(plain[..start].chars().next_back()) || is_edge(text[end..].chars().next()))
        {
            blank(plain.to_mut(), start..end);
        }
    }
    plain
}

/// Whether the text has an indexed name, a call such as `Rational(1, 2)`, or Python's power.
pub fn has_foreign_entry(text: &str) -> bool {
    let is_index = |(at, _): (usize, &str)| {
        let before = &text[..at];
        let word = before.rsplit(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap_or("");
        let inside = text[at..].trim_start_matches(['(', '[', '{']);
        let after = inside.trim_start_matches(|next: char| next.is_ascii_digit());
        word.contains(char::is_alphabetic)
            && word != "inv"
            && (word.ends_with('_') || after != inside && after.starts_with([',', ')', ']']))
    };
    let follows_word = |(at, _): &(usize, &str)| !text[..*at].ends_with(['(', '[', '{']);
    text.contains("**") || text.match_indices(['(', '[', '{']).filter(follows_word).any(is_index)
}

/// What follows the pattern, if the line starts with it. In it, `#` stands for a number.
pub fn after<'a>(line: &'a str, pattern: &str) -> Option<&'a str> {
    let Some((start, end)) = pattern.split_once('#') else { return line.strip_prefix(pattern) };
    let numbered = line.strip_prefix(start)?;
    let rest = numbered.trim_start_matches(|next: char| next.is_ascii_digit());
    rest.strip_prefix(end).filter(|_| rest.len() < numbered.len())
}

/// Whether the word is in a list with spaces between its words.
pub fn is_listed(list: &str, word: &str) -> bool {
    list.split_whitespace().any(|listed| listed == word)
}
