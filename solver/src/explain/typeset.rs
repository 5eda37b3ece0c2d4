//! A document with its formulas in LaTeX: for a paper, a notebook or a web page.

use super::document::{Block, row_width};
use ncrank_formats::internal::Typesetter;
use serde::Serialize;

/// A paragraph or a heading is words and formulas in turn, starting with words.
#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Typeset {
    Heading(Vec<String>),
    Paragraph(Vec<String>),
    /// A line may break in it.
    Formula(String),
    Matrix {
        latex: String,
        #[serde(skip)]
        is_wide: bool,
    },
}

const PREAMBLE: &str = r"\documentclass{article}
\usepackage{amsmath,graphicx}
% Shrinks a matrix that is wider than the line.
\newcommand{\fit}[1]{\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{\arraycolsep=3pt$#1$}}
\setlength{\parindent}{0pt}
\setlength{\parskip}{\smallskipamount}
\renewcommand{\arraystretch}{1.15}
\sloppy";
/// A matrix with more characters in a row is shrunk to the line, if need be.
const SURELY_FITS: usize = 40;
const SURELY_ONE_LINE: usize = 70;

pub fn typeset(blocks: &[Block], typesetter: &Typesetter) -> Vec<Typeset> {
    let block = |block: &Block| match block {
        Block::Heading(title) => Some(Typeset::Heading(typesetter.pieces(title))),
        Block::Paragraph(text) => Some(Typeset::Paragraph(typesetter.pieces(text))),
        Block::Formula(text) => Some(Typeset::Formula(typesetter.formula(text))),
        Block::Matrix { name, cells } => {
            let is_number = cells.len() == 1 && cells[0].len() == 1;
            let value =
                if is_number { typesetter.formula(&cells[0][0]) } else { typesetter.matrix(cells) };
            Some(Typeset::Matrix {
                latex: format!("{} = {value}", typesetter.formula(name)),
                is_wide: name.len() + row_width(cells) > SURELY_FITS,
            })
        }
        Block::Hint(_) => None,
    };
    blocks.iter().filter_map(block).collect()
}

fn joined(pieces: &[String], words: impl Fn(&str) -> String) -> String {
    let piece =
        |(i, piece): (usize, &String)| if i % 2 == 0 { words(piece) } else { format!("${piece}$") };
    pieces.iter().enumerate().map(piece).collect()
}

pub fn latex(blocks: &[Typeset]) -> String {
    // The digest is the one word that is too long for a line to hold much else.
    let word = |word: &str| match word.trim_end_matches('.') {
        digest if digest.len() == 64 => format!("\\\\\\texttt{{\\small {digest}}}."),
        _ => word.to_owned(),
    };
    let words = |text: &str| text.split(' ').map(word).collect::<Vec<_>>().join(" ");
    let block = |block: &Typeset| match block {
        Typeset::Heading(pieces) => format!("\n\\subsection*{{{}}}", joined(pieces, words)),
        Typeset::Paragraph(pieces) => format!("\n{}", joined(pieces, words)),
        Typeset::Formula(latex) if latex.len() <= SURELY_ONE_LINE => format!("\\[ {latex} \\]"),
        // Unlike a display, this breaks into lines by itself.
        Typeset::Formula(latex) => format!("\\begin{{center}}\n${latex}$\n\\end{{center}}"),
        Typeset::Matrix { latex, is_wide: false } => format!("\\[ {latex} \\]"),
        Typeset::Matrix { latex, .. } => format!("\\[ \\fit{{{latex}}} \\]"),
    };
    let body = blocks.iter().map(block).collect::<Vec<_>>().join("\n");
    format!("{PREAMBLE}\n\\begin{{document}}\n{body}\n\n\\end{{document}}\n")
}

pub fn markdown(blocks: &[Typeset]) -> String {
    let block = |block: &Typeset| match block {
        Typeset::Heading(pieces) => format!("#### {}\n", joined(pieces, str::to_owned)),
        Typeset::Paragraph(pieces) => joined(pieces, str::to_owned) + "\n",
        Typeset::Formula(latex) | Typeset::Matrix { latex, .. } => format!("$${latex}$$\n"),
    };
    blocks.iter().map(block).collect::<Vec<_>>().join("\n")
}
