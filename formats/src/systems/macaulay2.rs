//! Macaulay2: `matrix {{a, b}}`, and rows between bars.

use crate::lexer::dialect::MACAULAY2;
use crate::literal;
use crate::reader::{Evidence, Reader, Sample};

pub const READER: Reader = Reader {
    name: "Macaulay2",
    way_out: "pass --format macaulay2",
    extensions: &["m2"],
    evidence,
    read: |text, draft| literal::read(text, &MACAULAY2, draft),
};

fn evidence(sample: &Sample) -> Evidence {
    let has_lists = sample.has(&["{{"]);
    let has_call = sample.has_word("matrix", &["{", "\""])
        || sample.has(&["Matrix{{"])
        || has_lists && (sample.has_word("matrix", &["("]) || sample.has_word("map", &["("]));
    // A row that is wrapped has only its first bar on the line.
    let is_row = |line: &&str| match line.matches('|').count() {
        1 => line.starts_with("| ") || line.contains("= | ") || line.contains("} | "),
        bars => bars == 2 && line.ends_with(" |"),
    };
    Evidence::best([
        (Evidence::Header, sample.has_line(&["i# :", "o# =", "o# :"]) && !sample.has(&["\\begin"])),
        (Evidence::Signature, has_call && !sample.has(&["\\begin"])),
        (
            Evidence::Idiom,
            sample.lines.iter().any(is_row) && !sample.has(&["<", "["])
                || has_indexed_lists(sample),
        ),
    ])
}

/// In Mathematica, `_` occurs only in a pattern.
pub fn has_indexed_lists(sample: &Sample) -> bool {
    sample.has(&["{{"]) && sample.has(&["_"]) && !sample.has(&["_]", "]:="])
}
