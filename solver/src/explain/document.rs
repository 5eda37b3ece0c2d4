//! A short document with formulas, and its form as plain text.

/// In a paragraph, a formula stands between `$` signs. Every formula is in the native notation.
pub enum Block {
    Heading(String),
    Paragraph(String),
    Formula(String),
    Matrix {
        name: String,
        cells: Vec<Vec<String>>,
    },
    /// Advice about the program, which only the plain text has.
    Hint(&'static str),
}

const WIDTH: usize = 96;

pub fn text(blocks: &[Block]) -> String {
    let block = |block: &Block| match block {
        Block::Heading(title) => {
            let title = title.replace('$', "");
            format!("{title}\n{}\n", "-".repeat(title.chars().count()))
        }
        Block::Paragraph(text) => wrap(text),
        Block::Formula(text) => format!("    {text}\n"),
        Block::Matrix { name, cells } => matrix(name, cells),
        Block::Hint(text) => wrap(text),
    };
    blocks.iter().map(block).collect::<Vec<_>>().join("\n")
}

/// Lines break between words, and not inside a formula.
fn wrap(text: &str) -> String {
    let (mut wrapped, mut column, mut in_formula) = (String::new(), 0, false);
    let words = text.split(|character| {
        in_formula ^= character == '$';
        character == ' ' && !in_formula
    });
    for word in words.map(|word| word.replace('$', "")) {
        let length = word.chars().count();
        if column > 0 {
            let fits = column + 1 + length <= WIDTH;
            wrapped.push(if fits { ' ' } else { '\n' });
            column = if fits { column + 1 } else { 0 };
        }
        wrapped += &word;
        column += length;
    }
    wrapped + "\n"
}

/// The width of each column, in characters.
fn widths(cells: &[Vec<String>]) -> Vec<usize> {
    let width = |j: usize| cells.iter().map(|row| row[j].chars().count()).max().unwrap_or(0);
    (0..cells[0].len()).map(width).collect()
}

/// About how many characters the longest row takes, with the gaps between its entries.
pub fn row_width(cells: &[Vec<String>]) -> usize {
    widths(cells).iter().map(|width| width + 2).sum()
}

fn matrix(name: &str, cells: &[Vec<String>]) -> String {
    if let [row] = cells
        && let [only] = &row[..]
    {
        return format!("    {name} = {only}\n");
    }
    let widths = widths(cells);
    let gap = if widths.len() > 12 { "  " } else { "   " };
    let line = |(i, row): (usize, &Vec<String>)| {
        let label = if i == 0 { format!("{name} =") } else { " ".repeat(name.chars().count() + 2) };
        let padded: Vec<_> =
            row.iter().zip(&widths).map(|(cell, width)| format!("{cell:>width$}")).collect();
        format!("    {label} [ {} ]\n", padded.join(gap))
    };
    cells.iter().enumerate().map(line).collect()
}

const LONGEST_LIST: usize = 40;

/// `a, b and c`. A long list is cut short.
pub fn list(mut items: Vec<String>) -> String {
    if items.len() > LONGEST_LIST {
        let more = items.split_off(LONGEST_LIST).len();
        items.push(format!("{more} more"));
    }
    match items.pop() {
        None => "none".into(),
        Some(only) if items.is_empty() => only,
        Some(last) => format!("{} and {last}", items.join(", ")),
    }
}

/// `1 row`, `2 rows`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
