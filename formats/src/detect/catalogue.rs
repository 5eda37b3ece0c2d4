//! The table of formats. A new format is a file with a `Reader` in it, and a row here.

use super::Reader;
use crate::numeric::{market, octave, sdpa, sms, triplets};
use crate::systems::*;
use crate::{declined, identity, json, literal::latex, quiver, table};

macro_rules! formats {
    ($(#[doc = $help:literal] $format:ident $(or $alias:literal)? => [$($reader:expr),*],)*) => {
        /// A format of input.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
        #[non_exhaustive]
        pub enum Format {
            $(#[doc = $help] $(#[cfg_attr(feature = "clap", value(alias = $alias))])? $format,)*
        }

        impl Format {
            /// The first is for a text that speaks for none.
            pub(super) fn readers(self) -> &'static [&'static Reader] {
                match self {
                    $(Self::$format => const { &[$(&$reader),*] },)*
                }
            }
        }

        const FORMATS: &[Format] = &[$(Format::$format),*];
    };
}

formats! {
    /// The native notation
    Native => [],
    /// Matrix Market, as coordinates or as an array
    MatrixMarket or "mtx" => [market::READER, market::WITHOUT_BANNER],
    /// The sparse format of LinBox and SpaSM
    Sms => [sms::READER],
    /// The matrix F1*x1 + F2*x2 + ... - F0 of a semidefinite program in SDPA sparse format
    Sdpa => [sdpa::READER],
    /// JSON with rows of entries or with coefficient matrices
    Json => [json::READER],
    /// A table with commas, semicolons, tabs or spaces between its cells
    Csv or "tsv" => [table::READER],
    /// Macaulay2
    Macaulay2 or "m2" => [macaulay2::READER],
    /// Mathematica
    Mathematica => [mathematica::READER],
    /// SymPy
    Sympy => [python::SYMPY],
    /// NumPy
    Numpy => [python::NUMPY],
    /// MATLAB or Octave
    Matlab or "octave" => [matlab::READER, octave::SAVED, octave::SPARSE_DISPLAY],
    /// Julia
    Julia => [julia::READER],
    /// Sage
    Sage => [sage::READER],
    /// Maple
    Maple => [maple::READER],
    /// Singular
    Singular => [singular::READER],
    /// LaTeX
    Latex or "tex" => [latex::READER],
    /// Maxima
    Maxima => [maxima::READER],
    /// GAP
    Gap => [gap::READER],
    /// PARI/GP
    Pari or "gp" => [pari::READER],
    /// A row, a column and a value on each line
    Triplets => [triplets::TRIPLETS],
    /// The adjacency matrix of an undirected graph, from two nodes and perhaps a weight on each line
    Edges => [triplets::EDGES],
    /// An identity, in the notation of ncrank, NumPy, SymPy, MATLAB, NCAlgebra or LaTeX
    Identity => [identity::READER],
    /// The matrix that decides the semistability of a quiver's representation in JSON
    Quiver => [quiver::QUIVER],
    /// The matrix that decides whether the constant of a Brascamp-Lieb datum in JSON is finite
    BrascampLieb => [quiver::BRASCAMP_LIEB],
}

/// Every reader: those of the formats, those of bare brackets, and those that only name a way out.
pub fn all() -> Vec<&'static Reader> {
    let named = FORMATS.iter().flat_map(|format| format.readers().iter().copied());
    named.chain(&unstated::READERS).chain(&declined::READERS).collect()
}
