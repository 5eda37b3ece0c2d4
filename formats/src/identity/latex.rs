//! The tokens of an identity in LaTeX.

use super::calls;
use super::lexer::{Kind, Lexer};
use crate::error::{Outcome, fail, quoted};
use crate::lexer::greek;
use crate::text::is_digits;

const SPACING: &str = "left right big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr Biggl Biggr \
    quad qquad displaystyle textstyle nonumber notag hline";
const BOLD: &str = "mathbf bm boldsymbol pmb textbf";
const FONTS: &str = "mathrm mathsf mathit text textrm textsf operatorname";
const ACCENTS: &str = "hat widehat tilde widetilde bar overline check vec dot ddot mathcal mathbb";
const MATRICES: &str = "matrix pmatrix bmatrix Bmatrix smallmatrix psmallmatrix bsmallmatrix array";
const DISPLAYS: &str = "equation align aligned gather multline split displaymath eqnarray";
/// The words of declarations and functions, which are no products of letters.
const WORDS: &str = "inv scalar scalars symmetric positive tr det rank diag vec";

#[rustfmt::skip]
const SIGNS: [(&str, Kind, &str); 21] = [
    ("top", Kind::Name, "T"), ("intercal", Kind::Name, "T"), ("prime", Kind::Sign, "'"),
    ("cdot", Kind::Sign, "×"), ("times", Kind::Sign, "×"), ("ast", Kind::Sign, "*"),
    ("equiv", Kind::Sign, "="), ("coloneqq", Kind::Sign, ":="), ("triangleq", Kind::Sign, ":="),
    ("in", Kind::Sign, "∈"), ("frac", Kind::Sign, "\\frac"), ("dfrac", Kind::Sign, "\\frac"),
    ("tfrac", Kind::Sign, "\\frac"), ("dagger", Kind::Sign, "†"), ("otimes", Kind::Sign, "⊗"),
    ("odot", Kind::Sign, ".*"), ("circ", Kind::Sign, ".*"), ("lvert", Kind::Sign, "|"),
    ("lVert", Kind::Sign, "|"), ("sqrt", Kind::Sign, "√"), ("colon", Kind::Sign, ":"),
];

fn lists(list: &str, word: &str) -> bool {
    list.split_whitespace().any(|known| known == word)
}

/// `k|k-1` becomes `_k_k_minus_1`.
fn index_in_name(index: &str) -> String {
    let index = index.replace('+', " plus ").replace('-', " minus ");
    let words = index
        .split(|next: char| !next.is_alphanumeric())
        .filter(|word| !word.is_empty() && !lists(FONTS, word));
    words.map(|word| format!("_{}", greek::from_latex(word).unwrap_or(word))).collect()
}

pub fn command_name(after_backslash: &str) -> &str {
    after_backslash.split(|next: char| !next.is_ascii_alphabetic()).next().unwrap_or_default()
}

pub fn is_command(name: &str) -> bool {
    [SPACING, BOLD, FONTS, ACCENTS, "begin det"].iter().any(|list| lists(list, name))
        || SIGNS.iter().any(|sign| sign.0 == name)
}

impl<'a> Lexer<'a> {
    /// Reads what LaTeX spells in its own way, and returns whether there was such a thing.
    pub fn latex(&mut self, next: char) -> Outcome<bool> {
        let start = self.at;
        let skipped = ["$", "~", "\\,", "\\;", "\\!", "\\:", "\\ ", "\\[", "\\]", "\\(", "\\)"];
        if self.accept("\\\\") {
            self.push(Kind::Sign, if self.matrices > 0 { "\\\\" } else { "\n" }, start);
        } else if skipped.iter().any(|sign| self.accept(sign))
            || self.matrices == 0 && self.accept("&")
            || self.matrices > 0 && self.accept("\n")
        {
        } else if self.accept("\\{") || self.accept("\\}") {
            self.push(Kind::Sign, &self.text[start + 1..self.at], start);
        } else if self.accept("\\|") {
            self.push(Kind::Sign, "|", start);
        } else if self.accept("\\") {
            self.command(start)?;
        } else if next.is_alphabetic() {
            let word = command_name(self.rest());
            let starts_word = !self.text[..start].ends_with(char::is_alphabetic);
            if starts_word && lists(WORDS, word) {
                self.at += word.len();
                self.push(Kind::Name, word, start);
            } else if word.chars().take(4).filter(char::is_ascii_lowercase).count() == 4 {
                let hint = "in LaTeX each letter is a variable; start a line of text with `%`";
                return fail(start, format!("{} looks like a word, but {hint}", quoted(word)));
            } else {
                self.at += next.len_utf8();
                self.letter(next.to_string(), false, start)?;
            }
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    fn command(&mut self, start: usize) -> Outcome<()> {
        let name = self.take_while(|next| next.is_ascii_alphabetic());
        if let Some((_, kind, sign)) = SIGNS.iter().find(|sign| sign.0 == name) {
            self.push(*kind, sign, start);
        } else if let Some(letter) = greek::from_latex(name) {
            let changed = self
                .rest()
                .trim_start_matches(' ')
                .chars()
                .next()
                .filter(char::is_ascii_alphabetic);
            let mut name = letter.to_owned();
            if let Some(changed) = changed.filter(|_| matches!(letter, "Δ" | "δ")) {
                self.at = self.text.len() - self.rest().trim_start_matches(' ').len() + 1;
                name.push(changed);
                self.warnings
                    .push(format!("{name} is read as one variable; a product needs `\\cdot`"));
            }
            self.letter(name, false, start)?;
        } else if matches!(name, "label" | "tag") {
            self.argument()?;
        } else if matches!(name, "begin" | "end") {
            self.environment(name == "begin", start)?;
        } else if [BOLD, FONTS, ACCENTS].iter().any(|list| lists(list, name)) {
            self.decorated(name, start)?;
        } else if !lists(SPACING, name) {
            let unknown = || format!("`\\{name}` is no command that an identity can use");
            return fail(start, calls::refusal(name).unwrap_or_else(unknown));
        }
        Ok(())
    }

    fn environment(&mut self, begins: bool, start: usize) -> Outcome<()> {
        let name = self.argument()?.trim_end_matches('*');
        if lists(MATRICES, name) {
            if begins && name == "array" {
                self.argument()?;
            }
            self.matrices = self.matrices.saturating_add_signed(if begins { 1 } else { -1 });
            self.push(Kind::Sign, if begins { "\\begin" } else { "\\end" }, start);
        } else if name == "vmatrix" {
            self.push(Kind::Sign, "|", start);
        } else if !lists(DISPLAYS, name) {
            return fail(start, format!("an identity cannot use {}", quoted(name)));
        }
        Ok(())
    }

    /// A letter with fonts and accents. A font leaves it the same variable.
    fn decorated(&mut self, command: &str, start: usize) -> Outcome<()> {
        let inside = self.argument()?;
        let words = inside.split(['\\', '{', '}', ' ']).filter(|word| !word.is_empty());
        let mut words: Vec<_> = [command].into_iter().chain(words).collect();
        let core = words.pop().unwrap_or_default();
        let is_known = |word: &&str| [BOLD, FONTS, ACCENTS].iter().any(|list| lists(list, word));
        let is_word = lists(FONTS, command) && core.chars().all(char::is_alphabetic);
        let core = if core == "top" { "T" } else { greek::from_latex(core).unwrap_or(core) };
        if !words.iter().all(is_known) || core.chars().count() != 1 && !is_word {
            return fail(start, format!("`\\{command}` can be read on a single letter only"));
        } else if core == "1" {
            return fail(
                start,
                "a vector of ones is not known as such: give it a name, as in `e: n x 1`",
            );
        } else if core == "0" {
            self.push(Kind::Number, core, start);
            return if self.accept("_") { self.argument().map(drop) } else { Ok(()) };
        } else if lists(WORDS, core) {
            self.push(Kind::Name, core, start);
            return Ok(());
        }
        let accents = words.iter().rev().filter(|word| lists(ACCENTS, word) && core != "I");
        let name = accents.fold(core.to_owned(), |name, accent| {
            name + "_" + accent.trim_start_matches("wide").trim_start_matches("math")
        });
        self.letter(name, words.iter().any(|word| lists(BOLD, word)), start)
    }

    /// Adds a name with its subscript.
    fn letter(&mut self, mut name: String, is_bold: bool, start: usize) -> Outcome<()> {
        let mut spelling = name.clone();
        if self.accept("_") {
            let index: String = self.argument()?.split_whitespace().collect();
            spelling += &format!("_{index}");
            name += &index_in_name(&index);
        }
        if let Some(label) =
            self.rest().strip_prefix("^{(").and_then(|rest| Some(rest.split_once(")}")?.0))
        {
            self.at += label.len() + "^{()}".len();
            spelling += &format!("^({label})");
            name += &index_in_name(label);
        }
        if let Some(argument) = self.argument_of_function()? {
            spelling += &format!("({argument})");
            name += &index_in_name(argument);
        }
        let is_declared = self.rest().trim_start().starts_with([':', ',']);
        if !is_declared && *self.bold.entry(name.clone()).or_insert(is_bold) != is_bold {
            self.warnings.push(format!("{name} is one variable, in bold or not"));
        }
        self.name(&spelling, &name, start)
    }

    /// The `s` of `G(s)`. Nobody puts a single letter in brackets to multiply by it.
    pub fn argument_of_function(&mut self) -> Outcome<Option<&'a str>> {
        let Some((inside, _)) = self.rest().strip_prefix('(').and_then(|rest| rest.split_once(')'))
        else {
            return Ok(None);
        };
        let is_letter = |text: &str| {
            let letter =
                text.trim().strip_prefix('\\').and_then(greek::from_latex).unwrap_or(text.trim());
            letter.chars().count() == 1 && letter.starts_with(char::is_lowercase)
        };
        if inside
            .split_once(['+', '-'])
            .is_some_and(|(letter, step)| is_letter(letter) && is_digits(step.trim()))
        {
            return fail(
                self.at,
                "an argument or a factor? Write it as a subscript, or put `\\cdot` or `*` before it",
            );
        }
        let is_argument = is_letter(inside) || self.dialect.is_latex && is_digits(inside);
        self.at += if is_argument { inside.len() + 2 } else { 0 };
        Ok(is_argument.then_some(inside))
    }

    /// What stands in braces, or else one command or one character.
    pub fn argument(&mut self) -> Outcome<&'a str> {
        self.take_while(|next| next == ' ');
        let (start, rest) = (self.at, self.rest());
        let Some(first) = rest.chars().next() else { return fail(start, "an argument is missing") };
        if first != '{' {
            self.at += first.len_utf8();
            self.take_while(|next| first == '\\' && next.is_ascii_alphabetic());
            return Ok(&self.text[start..self.at]);
        }
        let mut depth = 0;
        let closes = |next: char| {
            depth += i32::from(next == '{') - i32::from(next == '}');
            depth == 0
        };
        let Some(end) = rest.find(closes) else { return fail(start, "this `{` is not closed") };
        self.at += end + 1;
        Ok(&rest[1..end])
    }
}
