//! Cuts LaTeX into the tokens that the dialects use. Each letter is a name of its own.

use super::greek;
use super::token::{Kind, Token};
use crate::text::is_digits;

/// Commands that change only the spacing or the size of what follows.
const IGNORED: &str = ", ; : ! > quad qquad enspace thinspace displaystyle textstyle scriptstyle \
    left right big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr Biggl Biggr hline hdashline \
    toprule midrule bottomrule hfill hfil strut mathstrut nonumber notag small fi";
/// Commands that show nothing of their argument.
const IGNORED_WITH_ARGUMENT: &str =
    "phantom hphantom vphantom hspace vspace noalign cline color textcolor cellcolor label tag";
const DOTS: &str = "dots ldots cdots vdots ddots iddots hdots dotsc dotsb hdotsfor";
/// Commands that make a letter into another variable. Their names become a suffix.
const DECORATIONS: &str = "bar overline hat widehat tilde widetilde vec dot ddot check mathbf boldsymbol bm mathcal mathsf";
/// Commands whose argument is one upright or italic word.
const WORDS: &str = "mathrm mathit text textit textrm mbox";

/// The search for the start of a fraction goes back so many tokens, which keeps reading linear.
const LONGEST_NUMERATOR: usize = 1000;

fn is_listed(list: &str, name: &str) -> bool {
    list.split(' ').any(|listed| listed == name)
}

struct Lexer<'a> {
    text: &'a str,
    at: usize,
    tokens: Vec<Token<'a>>,
    depth: usize,
    /// For each `\frac`, `^` and `_` that still lacks arguments: its depth, and how many.
    awaited: Vec<(usize, u8)>,
}

/// The brackets are not paired yet, as the text around a matrix need not be balanced.
pub fn tokenize(text: &str) -> Vec<Token<'_>> {
    let mut lexer = Lexer { text, at: 0, tokens: Vec::new(), depth: 0, awaited: Vec::new() };
    while let Some(first) = lexer.rest().chars().next() {
        let start = lexer.at;
        match first {
            ' ' | '\t' | '\n' | '~' => lexer.at += 1,
            '%' => _ = lexer.take_while(|next| next != '\n'),
            '\\' => lexer.command(),
            '0'..='9' | '.' => lexer.number(),
            _ if lexer.redundant_braces() => {}
            _ => {
                lexer.at += first.len_utf8();
                lexer.take_while(|next| ('₀'..='₉').contains(&next));
                let kind = match first {
                    '(' | '[' | '{' => Kind::Open,
                    ')' | ']' | '}' => Kind::Close,
                    _ if first.is_alphabetic() => Kind::Name,
                    _ => Kind::Sign,
                };
                let sign =
                    if "…⋮⋯⋱".contains(first) { "..." } else { &text[start..lexer.at] };
                lexer.push(kind, sign, start);
            }
        }
    }
    lexer.tokens
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|next| !wanted(next)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    fn awaits_argument(&self) -> bool {
        self.awaited.last().is_some_and(|(depth, _)| *depth == self.depth)
    }

    /// Gives an argument without braces the braces that TeX imagines.
    fn push(&mut self, kind: Kind, text: &'a str, at: usize) {
        let before = self.text[..at].trim_end();
        let follows_space =
            ["\\,", "\\:", "\\;", "\\", "~"].iter().any(|space| before.ends_with(space));
        let token = Token { follows_space, ..Token::new(kind, text, at) };
        let is_argument = self.awaits_argument();
        if is_argument && let Some((depth, count @ 2..)) = self.awaited.pop() {
            self.awaited.push((depth, count - 1));
        }
        if is_argument && text != "{" && text != "}" {
            self.tokens.extend([
                Token::new(Kind::Open, "{", at),
                token,
                Token::new(Kind::Close, "}", at),
            ]);
            return;
        }
        match text {
            "{" => self.depth += 1,
            "}" => self.depth = self.depth.saturating_sub(1),
            "^" | "_" => self.awaited.push((self.depth, 1)),
            "\\frac" => self.awaited.push((self.depth, 2)),
            _ => {}
        }
        self.tokens.push(token);
    }

    fn number(&mut self) {
        let start = self.at;
        let digits = match self.awaits_argument() {
            true => &self.rest()[..1],
            false => self.take_while(|next| next.is_ascii_digit() || next == '.'),
        };
        self.at = start + digits.len();
        let is_scientific = !self.awaits_argument()
            && matches!(self.rest().as_bytes(), [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..]);
        match digits {
            _ if is_scientific => self.push(Kind::Sign, "1e-3", start),
            "." => self.push(Kind::Sign, ".", start),
            _ if digits.contains("..") => self.push(Kind::Sign, "...", start),
            _ => self.push(Kind::Number, digits, start),
        }
    }

    /// Programs write `{}`, `{-}`, `{x}_1` and `{\it x1}`.
    fn redundant_braces(&mut self) -> bool {
        let (rest, start) = (self.rest(), self.at);
        match rest.as_bytes() {
            _ if self.awaits_argument() => return false,
            [b'{', b'\\', b'i', b't', b' ', ..] | [b'{', b'\\', b'r', b'm', b' ', ..] => {
                let word = rest[5..]
                    .split(|next: char| !next.is_ascii_alphanumeric())
                    .next()
                    .unwrap_or_default();
                let is_name = word.starts_with(char::is_alphabetic)
                    && rest[5 + word.len()..].starts_with(['}', '_']);
                if is_name {
                    // An index stays inside the braces, and they stay with it.
                    let is_closed = rest[5 + word.len()..].starts_with('}');
                    if !is_closed {
                        self.push(Kind::Open, "{", start);
                    }
                    self.push(Kind::Name, word, start);
                    self.at += 5 + word.len() + usize::from(is_closed);
                }
                return is_name;
            }
            [b'{', b'}', ..] => {}
            [b'{', b'-' | b'+', b'}', ..] => self.push(Kind::Sign, &rest[1..2], start),
            [b'{', letter, b'}', b'_', ..] if letter.is_ascii_alphabetic() => {
                self.push(Kind::Name, &rest[1..2], start);
            }
            _ => return false,
        }
        self.at = start + if rest.starts_with("{}") { 2 } else { 3 };
        true
    }

    /// Takes a group with this opener, if one comes next, and returns its content.
    fn group(&mut self, open: char, close: char) -> Option<&'a str> {
        let rest = self.rest().trim_start().strip_prefix(open)?;
        let mut depth = 1;
        let end = rest.find(|next| {
            depth += i32::from(next == open) - i32::from(next == close);
            depth == 0
        });
        // An open group swallows the rest, so that no text is searched twice.
        self.at = self.text.len() - rest.len() + end.map_or(rest.len(), |end| end + 1);
        end.map(|end| rest[..end].trim())
    }

    /// A group, or else one character.
    fn argument(&mut self) -> &'a str {
        self.group('{', '}').unwrap_or_else(|| {
            self.take_while(char::is_whitespace);
            let (start, is_command) = (self.at, self.rest().starts_with('\\'));
            self.at += self.rest().chars().next().map_or(0, char::len_utf8);
            self.take_while(|next| is_command && next.is_ascii_alphabetic());
            &self.text[start..self.at]
        })
    }

    fn command(&mut self) {
        let start = self.at;
        self.at += 1;
        if self.take_while(|next| next.is_ascii_alphabetic()).is_empty() {
            self.at += self.rest().chars().next().map_or(0, char::len_utf8);
        }
        let whole = &self.text[start..self.at];
        match &whole[1..] {
            "left" | "right" if self.rest().starts_with('.') => self.at += 1,
            name if name.trim().is_empty() || is_listed(IGNORED, name) => {}
            name if is_listed(IGNORED_WITH_ARGUMENT, name) => _ = self.argument(),
            name if is_listed(DOTS, name) => self.push(Kind::Sign, "...", start),
            name if is_listed(DECORATIONS, name) || is_listed(WORDS, name) => {
                self.styled(name, start)
            }
            // Maxima offers plain TeX first, and then LaTeX.
            "ifx" => self.at += self.rest().find("\\else").map_or(0, |at| at + "\\else".len()),
            "over" => self.over(start),
            "begin" | "end" => self.environment(whole, start),
            "\\" | "cr" | "newline" | "tabularnewline" => {
                // Only a length in brackets belongs to the line end.
                let length = self.rest().strip_prefix('[').map(|rest| rest.trim_start_matches('-'));
                if length
                    .is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit() || c == '.'))
                {
                    self.group('[', ']');
                }
                self.push(Kind::Sign, "\\\\", start);
            }
            "frac" | "dfrac" | "tfrac" | "nicefrac" => self.push(Kind::Sign, "\\frac", start),
            "cdot" | "times" | "*" => self.push(Kind::Sign, "*", start),
            "lbrack" => self.push(Kind::Open, "[", start),
            "rbrack" => self.push(Kind::Close, "]", start),
            name => match greek::from_latex(name) {
                Some(letter) => self.push(Kind::Name, letter, start),
                None => self.push(Kind::Sign, whole, start),
            },
        }
    }

    /// Turns `{a \over b}` into `\frac{a}{b}`.
    fn over(&mut self, start: usize) {
        let mut depth = 0;
        let open = self.tokens.iter().rev().take(LONGEST_NUMERATOR).position(|token| {
            depth += i32::from(token.is("}")) - i32::from(token.is("{"));
            depth < 0
        });
        let Some(open) = open.map(|back| self.tokens.len() - 1 - back) else {
            return self.push(Kind::Sign, "\\over", start);
        };
        self.tokens.insert(open, Token::new(Kind::Sign, "\\frac", self.tokens[open].at));
        self.tokens
            .extend([Token::new(Kind::Close, "}", start), Token::new(Kind::Open, "{", start)]);
    }

    /// Pushes the command and the name of its environment, and skips the alignment of columns.
    fn environment(&mut self, command: &'a str, start: usize) {
        let name = self.argument();
        self.tokens
            .extend([Token::new(Kind::Sign, command, start), Token::new(Kind::Text, name, start)]);
        // A well-known macro gives every matrix an optional alignment, such as `[cc|c]`.
        let has_columns = self
            .rest()
            .strip_prefix('[')
            .is_some_and(|rest| rest.trim_start_matches(['l', 'c', 'r', '|']).starts_with(']'));
        if command == "\\begin" && (name == "array" || name.ends_with("matrix*") || has_columns) {
            self.group('[', ']');
        }
        if command == "\\begin" && name == "array" {
            self.group('{', '}');
        }
    }

    /// `\hat{x}` becomes `x` with the index `hat`, `\mathrm{ab}` one name, and `\mathbf{0}` zero.
    fn styled(&mut self, style: &'a str, start: usize) {
        let content = self.argument();
        let letter = content.strip_prefix('\\').and_then(greek::from_latex).unwrap_or(content);
        let is_word =
            letter.starts_with(char::is_alphabetic) && letter.chars().all(char::is_alphanumeric);
        let is_font = is_listed(WORDS, style) || matches!(style, "mathbf" | "boldsymbol" | "bm");
        if is_digits(content) && is_font {
            self.push(Kind::Number, content, start);
        } else if is_word && is_listed(WORDS, style) {
            self.push(Kind::Name, letter, start);
        } else if is_word && letter.chars().count() == 1 && !self.awaits_argument() {
            self.push(Kind::Name, letter, start);
            self.push(Kind::Sign, "_", start);
            self.push(Kind::Name, &self.text[start..=start + style.len()], start);
        } else {
            self.push(Kind::Sign, &self.text[start..self.at], start);
        }
    }
}
