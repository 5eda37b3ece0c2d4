//! Formats that are recognized only to name them, and the way to a file that can be read.

use crate::error::Fault;
use crate::reader::{Evidence, Reader, Sample};

macro_rules! declined {
    ($name:literal, $way_out:literal, $extensions:expr, $is_marked:expr) => {
        Reader {
            name: $name,
            way_out: $way_out,
            extensions: &$extensions,
            evidence: |sample| {
                let is_marked: fn(&Sample) -> bool = $is_marked;
                Evidence::best([(Evidence::Header, is_marked(sample))])
            },
            read: |_, _| {
                let message = concat!("this is ", $name, ", which is not read: ", $way_out).into();
                Err(Fault { at: None, message })
            },
        }
    };
}

pub static READERS: [Reader; 10] = [
    declined!(
        "a table drawn in boxes",
        "save the entries as CSV, or use Macaulay2's toString",
        [],
        |sample| {
            sample.lines.first().is_some_and(|first| {
                first.starts_with("+-") && first.trim_matches(['+', '-']).is_empty()
            }) && sample.has(&["|"])
        }
    ),
    declined!("a Singular module, with its generators", "print matrix(N) instead", [], |sample| {
        sample.has(&["[1]="]) && sample.has(&["gen("])
    }),
    declined!(
        "a program in Lisp or Fortran",
        "print the matrix itself, in Maxima with grind",
        ["lisp", "f", "f90"],
        |sample| {
            sample.has_line(&[";;; -*-"])
                || sample
                    .raw_lines
                    .first()
                    .is_some_and(|first| first.starts_with("      ") && first.contains("(1,1) = "))
                    && !sample.has_line(&["(1,1)"])
        }
    ),
    declined!(
        "a Harwell-Boeing or Rutherford-Boeing file",
        "convert it to Matrix Market, as with scipy.io.hb_read and mmwrite",
        ["rua", "rsa", "hb", "rb"],
        is_harwell_boeing
    ),
    declined!("SymPy's srepr", "save str(M) instead", [], |sample| {
        sample.has(&["DenseMatrix(", "utableSparseMatrix("])
            && sample.has(&[
                "Add(",
                "Mul(",
                "Pow(",
                "precision=",
                "Indexed(",
                "',commutative=",
                "MutableSparse",
                "ImmutableSparse",
            ])
            && !sample.has(&["symbols(", "=Symbol("])
    }),
    declined!(
        "SciPy's display of a sparse matrix, by its coordinates",
        "save it with scipy.io.mmwrite",
        [],
        |sample| {
            let is_coordinate =
                |line: &&str| line.starts_with('(') && line.contains(", ") && line.contains(")\t");
            sample.has(&["sparsematrixof", "sparsearrayof"])
                || sample.lines.first().is_some_and(is_coordinate)
        }
    ),
    declined!("a Markdown table, with a header", "save the entries as CSV", [], |sample| {
        let is_rule = |line: &&str| {
            line.contains("|")
                && line.contains("--")
                && line.trim_matches(['|', '-', ':', ' ']).is_empty()
        };
        sample.lines.get(1).is_some_and(is_rule) && sample.lines[0].contains('|')
    }),
    declined!(
        "a table in HTML, MathML or XML",
        "save the entries as CSV",
        ["html", "xml"],
        |sample| { sample.tight.starts_with('<') && sample.has(&["</t", "</m", "<?xml"]) }
    ),
    declined!(
        "JSON with the labels and the index of a pandas data frame",
        "save it with to_json(orient=\"values\")",
        [],
        |sample| {
            let first_value = sample.tight.split_once("\":").map(|(_, rest)| rest);
            let has_objects = sample.tight.starts_with("{\"")
                && first_value.is_some_and(|rest| rest.starts_with('{'));
            has_objects
                || sample.tight.starts_with("[{\"")
                || sample.has(&["\"columns\":"]) && sample.has(&["\"data\":"])
        }
    ),
    declined!(
        "a LaTeX tabular, which may have a header and labels",
        "put the entries alone into a pmatrix",
        [],
        |sample| { sample.has(&["\\begin{tabular"]) && !sample.has(&["matrix}", "{array}"]) }
    ),
];

/// The third line starts with the type, such as `RUA`, and the fourth holds Fortran's formats.
fn is_harwell_boeing(sample: &Sample) -> bool {
    let is_type = |line: &str| match line.to_ascii_uppercase().as_bytes() {
        [values, symmetry, b'A' | b'E', b' ', ..] => {
            b"RCPIQ".contains(values) && b"SUHZR".contains(symmetry)
        }
        _ => false,
    };
    sample.raw_lines.windows(2).take(3).any(|pair| is_type(pair[0]) && pair[1].starts_with('('))
}
