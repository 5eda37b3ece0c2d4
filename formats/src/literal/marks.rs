//! Tells from the start of a text which system wrote the literal in it.

use super::transcript;
use crate::decimal::is_number;
use crate::entry::dialect::{self, Dialect};
use crate::text::{has_foreign_entry, lines};
use ncrank_certs::internal::is_name;

const SAMPLE_BYTES: usize = 1 << 16;

/// The start of a text without its comments, by lines and with all space removed.
struct Sample<'a> {
    lines: Vec<&'a str>,
    tight: String,
}

impl<'a> Sample<'a> {
    fn new(text: &'a str) -> Self {
        let end = (0..=SAMPLE_BYTES).rfind(|end| text.is_char_boundary(*end)).unwrap_or(0);
        let code = |line: &'a str| line.split(['#', '%']).next().unwrap_or_default().trim();
        let lines = lines(&text[..end]).map(|line| code(line.text));
        let lines: Vec<_> = lines.filter(|line| !line.is_empty()).collect();
        Self { tight: lines.iter().flat_map(|line| line.split_whitespace()).collect(), lines }
    }

    fn has(&self, marks: &[&str]) -> bool {
        marks.iter().any(|mark| self.tight.contains(mark))
    }

    fn has_line(&self, starts: &[&str]) -> bool {
        self.lines.iter().any(|line| starts.iter().any(|start| line.starts_with(start)))
    }

    fn is_julia(&self) -> bool {
        self.has_line(&["julia>", "using ", "@variables", "@syms"])
            || self.has(&["=polynomial_ring(", "=residue_ring(", "SMatrix", "MMatrix{"])
            || self.lines.iter().any(|line| transcript::julia_header(line).is_some())
    }

    fn is_singular(&self) -> bool {
        let declares_matrix = |statement: &str| {
            let rest = statement.trim_start_matches(['>', ' ']).strip_prefix("matrix ");
            rest.and_then(|rest| rest.split_once('[')).is_some_and(|(name, _)| is_name(name.trim()))
        };
        let lists_entries = self.tight.trim_start_matches("==>").split_once("[1,1]=");
        lists_entries.is_some_and(|(name, _)| name == "_" || is_name(name) || name.contains(';'))
            || self.lines.iter().flat_map(|line| line.split(';')).any(declares_matrix)
    }

    fn is_macaulay2(&self) -> bool {
        let is_display = |line: &&str| line.ends_with(" |") && line.matches('|').count() == 2;
        self.has(&["matrix{", "Matrix{{", "matrix({{", "matrix\""])
            || self.has(&["{{"]) && self.has(&["_", "matrix(", "map("]) && !self.has(&["_]", "]:="])
            || self.lines.iter().any(is_display)
    }

    fn is_maple(&self) -> bool {
        let has_indexed_set = self.has(&["Matrix("]) && self.has(&["{("]) && self.has(&[")="]);
        let assigns = self.has(&[":="]) && self.has(&["["]) && !self.has_line(&["In["]);
        self.has_line(&["<", "> <"])
            || self.has(&["=<", "Matrix(<", "Transpose(<"])
            || has_indexed_set
            || assigns
    }

    /// `A =` above rows of numbers.
    fn is_matlab_display(&self) -> bool {
        let heading = |line: &&str| line.strip_suffix('=').is_some_and(|name| is_name(name.trim()));
        let is_numbers = |line: &&str| line.split_whitespace().all(is_number);
        let has_size = |pair: &[&str]| transcript::matlab_header(pair[0], pair[1]).is_some();
        self.lines.iter().any(heading) && self.lines.last().is_some_and(is_numbers)
            || self.lines.windows(2).any(has_size)
    }

    /// `Int[1 2; 3 4]`, as opposed to an indexed name.
    fn is_typed_array(&self) -> bool {
        let Some((_, rest)) = self.lines.first().and_then(|line| line.split_once('[')) else {
            return false;
        };
        let inside = rest.split(']').next().unwrap_or_default().trim();
        inside.contains(';') || inside.contains(' ') && !inside.contains(',')
    }

    /// Brackets that name no system. Nested ones may be a native file with a mistake in it.
    fn bare_brackets(&self) -> Option<&'static Dialect> {
        if self.has(&["[("]) && self.has(&["),("]) && self.has(&[")]"]) && !self.has(&["[[", ";"]) {
            return Some(&dialect::UNSTATED);
        }
        let starts_line = self.has_line(&["["]) || self.has(&["⎡"]);
        let is_value = self.has(&["=[", "([", ">[", ":[", "return[", "=@("]);
        if !starts_line && !is_value {
            return self.is_typed_array().then_some(&dialect::JULIA);
        }
        let is_nested = self.has(&["=[[", "([[", ">[[", ":[["])
            || self.has_line(&["[["])
            || self.tight.starts_with("[[")
            || self.has(&["],["]);
        if !is_nested || self.has(&["];["]) {
            let has_rationals = self.has(&["//"]);
            return Some(if has_rationals { &dialect::JULIA } else { &dialect::UNSTATED_SPACED });
        }
        let has_two_operands = |line: &&str| {
            let words = || line.split_whitespace();
            words().zip(words().skip(1)).any(|(left, right)| {
                left.ends_with(|last: char| last.is_alphanumeric() || last == '.')
                    && right.starts_with(char::is_alphanumeric)
            })
        };
        let is_printed_array =
            !self.has(&[","]) && (self.has(&["]["]) || self.lines.iter().any(has_two_operands));
        let is_foreign = !self.tight.starts_with('[') && is_value
            || self.has(&["]];", "]].", "'", "..."])
            || is_printed_array
            || self.lines.iter().any(|line| has_foreign_entry(line));
        is_foreign.then_some(&dialect::UNSTATED)
    }
}

pub fn dialect_of(text: &str) -> Option<&'static Dialect> {
    let sample = Sample::new(text);
    let has_sage_ring =
        sample.has(&["(QQ", "(ZZ", "(SR", "(RR", "(RDF", "GF(", ".<", "=QQ[", "=ZZ["]);
    Some(if sample.is_julia() {
        &dialect::JULIA
    } else if sample.has_line(&["sage:"]) {
        &dialect::SAGE
    } else if sample.has_line(&[">> ", "octave:", "syms "]) || sample.has(&["sym([", "sym('["]) {
        &dialect::MATLAB
    } else if sample.is_singular() {
        &dialect::SINGULAR
    } else if sample.is_macaulay2() {
        &dialect::MACAULAY2
    } else if sample.tight.starts_with('{')
        || sample.has(&["{{", "={", "SparseArray[", "//MatrixForm="])
    {
        &dialect::MATHEMATICA
    } else if sample.is_maple() {
        &dialect::MAPLE
    } else if sample.has(&["Matrix("]) {
        if has_sage_ring { &dialect::SAGE } else { &dialect::SYMPY }
    } else if sample.has(&["array(", "np.mat", "numpy.mat", "tensor("]) {
        &dialect::NUMPY
    } else if sample.has(&["matrix("]) {
        &dialect::SAGE
    } else if sample.is_matlab_display() {
        &dialect::MATLAB
    } else {
        return sample.bare_brackets();
    })
}
