//! One formula. Brackets are kept on a stack, so that no depth of nesting makes anything recurse.

const FUNCTIONS: [&str; 6] = ["tr", "det", "log", "pinv", "diff", "grad"];

#[derive(Clone, Copy, Default, PartialEq)]
enum Bracket {
    #[default]
    None,
    Round,
    Inverse,
    Block,
}

/// What has been read since a bracket was opened.
#[derive(Default)]
struct Open {
    bracket: Bracket,
    latex: String,
    /// Where the last operand starts, and whether it has a superscript already.
    last: (usize, bool),
    /// The finished rows of a block matrix, and the finished cells of the next.
    rows: Vec<Vec<String>>,
    cells: Vec<String>,
    /// The number of operands and signs. A single operand needs no parentheses.
    pieces: usize,
    /// Whether it is `(e : m x n)`, whose parentheses are only notation.
    is_shaped: bool,
}

impl Open {
    fn operand(&mut self, latex: &str, is_raised: bool) {
        (self.last, self.pieces) = ((self.latex.len(), is_raised), self.pieces + 1);
        self.latex += latex;
    }

    fn sign(&mut self, latex: &str) {
        self.pieces += 1;
        self.latex += latex;
    }

    fn raise(&mut self, exponent: &str) {
        let (start, is_raised) = self.last;
        let base = self.latex.split_off(start.min(self.latex.len()));
        self.latex += &if is_raised { parenthesized(&base) } else { base };
        self.latex += &format!("^{{{exponent}}}");
        self.last.1 = true;
    }

    fn end_cell(&mut self, ends_row: bool) {
        self.cells.push(std::mem::take(&mut self.latex));
        if ends_row {
            self.rows.push(std::mem::take(&mut self.cells));
        }
    }
}

/// Plain parentheses let a long formula break, so they grow only around a matrix.
fn parenthesized(latex: &str) -> String {
    if latex.contains("\\begin") { format!("\\left({latex}\\right)") } else { format!("({latex})") }
}

/// amsmath's `pmatrix` would stop at ten columns.
pub fn array(rows: &[Vec<String>]) -> String {
    let columns = "c".repeat(rows.first().map_or(1, Vec::len));
    let rows = rows.iter().map(|row| row.join(" & ")).collect::<Vec<_>>().join(" \\\\\n  ");
    format!("\\left(\\begin{{array}}{{{columns}}}\n  {rows}\n\\end{{array}}\\right)")
}

fn split_word(text: &str) -> (&str, &str) {
    let is_inside = |character: char| character.is_alphanumeric() || character == '_';
    text.split_at(text.find(|character| !is_inside(character)).unwrap_or(text.len()))
}

/// `m + n x k` as a subscript. A dimension may be called x, so the sign is found by its place.
fn shape(text: &str, name: &dyn Fn(&str) -> String) -> String {
    let words: Vec<_> = text.split(' ').collect();
    let sign = (1..words.len()).step_by(2).find(|at| words[*at] == "x").unwrap_or(0);
    let side = |words: &[&str]| match latex(&words.join(" "), name) {
        sum if words.len() > 1 => parenthesized(&sum),
        single => single,
    };
    format!("_{{{} \\times {}}}", side(&words[..sign]), side(&words[sign + 1..]))
}

pub fn latex(text: &str, name: &dyn Fn(&str) -> String) -> String {
    let (mut outer, mut open, mut rest) = (Vec::<Open>::new(), Open::default(), text);
    while let Some(first) = rest.chars().next() {
        let (word, after_word) = split_word(rest);
        let mut skip = |prefix: &str| rest.strip_prefix(prefix).map(|after| rest = after).is_some();
        let opened = [("inv(", Bracket::Inverse), ("(", Bracket::Round), ("[[", Bracket::Block)];
        if let Some((_, bracket)) = opened.into_iter().find(|(sign, _)| skip(sign)) {
            outer.push(std::mem::replace(&mut open, Open { bracket, ..Open::default() }));
        } else if open.bracket == Bracket::Block && skip("], [") {
            open.end_cell(true);
        } else if open.bracket == Bracket::Block && skip(", ") {
            open.end_cell(false);
        } else if !outer.is_empty() && (skip(")") || skip("]]")) {
            let closed = std::mem::replace(&mut open, outer.pop().unwrap_or_default());
            close(closed, &mut open);
        } else if skip(",  ") {
            open.sign(",\\quad ");
        } else if skip("'") {
            open.raise("\\mathsf{T}");
        } else if skip("^") {
            let (exponent, after) = split_word(rest);
            open.raise(exponent);
            rest = after;
        } else if skip(" : ") {
            let (sides, after) = rest.split_at(rest.find(')').unwrap_or(rest.len()));
            let base = std::mem::take(&mut open.latex);
            let base = if open.pieces == 1 { format!("{{{base}}}") } else { parenthesized(&base) };
            open = Open { bracket: open.bracket, is_shaped: true, ..Open::default() };
            open.operand(&(base + &shape(sides, name)), false);
            rest = after;
        } else if skip("*") {
            open.sign(if rest.starts_with(|c: char| c.is_ascii_digit()) {
                " \\cdot "
            } else {
                "\\,"
            });
        } else if let Some((size, after)) =
            rest.strip_prefix("eye(").and_then(|rest| rest.split_once(')'))
        {
            open.operand(&format!("I_{{{}}}", latex(size, name)), false);
            rest = after;
        } else if FUNCTIONS.contains(&word) && after_word.starts_with('(') {
            open.sign(&format!("\\operatorname{{{word}}}"));
            rest = after_word;
        } else if word == "assume"
            && rest == text
            && after_word.starts_with(' ')
            && !after_word[1..].starts_with(['=', '+', '-', ':'])
        {
            open.sign("\\text{assume}\\quad");
            rest = after_word;
        } else if word.is_empty() {
            open.sign(match first {
                '×' => "\\times ",
                '≠' => "\\ne ",
                '≥' => "\\ge ",
                _ => &rest[..first.len_utf8()],
            });
            rest = &rest[first.len_utf8()..];
        } else if !first.is_ascii_digit() {
            open.operand(&name(word), false);
            rest = after_word;
        } else if let Some((denominator, after)) = after_word.strip_prefix('/').map(split_word) {
            open.operand(&format!("\\tfrac{{{word}}}{{{denominator}}}"), true);
            rest = after;
        } else {
            open.operand(word, false);
            rest = after_word;
        }
    }
    open.latex
}

fn close(mut closed: Open, around: &mut Open) {
    if closed.bracket == Bracket::Block {
        closed.end_cell(true);
        around.operand(&array(&closed.rows), false);
    } else if closed.pieces == 1 && (closed.bracket == Bracket::Inverse || closed.is_shaped) {
        around.operand(&closed.latex, closed.last.1);
    } else {
        around.operand(&parenthesized(&closed.latex), false);
    }
    if closed.bracket == Bracket::Inverse {
        around.raise("-1");
    }
}
