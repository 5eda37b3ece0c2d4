//! What the caller can say about the input.

use ncrank_certs::{Field, Limits};

/// A format of input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Format {
    /// The native notation
    Native,
    /// Matrix Market, as coordinates or as an array
    #[cfg_attr(feature = "clap", value(alias = "mtx"))]
    MatrixMarket,
    /// The sparse format of LinBox and SpaSM
    Sms,
    /// The matrix F1*x1 + F2*x2 + ... - F0 of a semidefinite program in SDPA sparse format
    Sdpa,
    /// JSON with rows of entries or with coefficient matrices
    Json,
    /// A table with commas, semicolons, tabs or spaces between its cells
    #[cfg_attr(feature = "clap", value(alias = "tsv"))]
    Csv,
    /// Macaulay2
    #[cfg_attr(feature = "clap", value(alias = "m2"))]
    Macaulay2,
    /// Mathematica
    Mathematica,
    /// SymPy
    Sympy,
    /// NumPy
    Numpy,
    /// MATLAB or Octave
    #[cfg_attr(feature = "clap", value(alias = "octave"))]
    Matlab,
    /// Julia
    Julia,
    /// Sage
    Sage,
    /// Maple
    Maple,
    /// Singular
    Singular,
    /// LaTeX
    #[cfg_attr(feature = "clap", value(alias = "tex"))]
    Latex,
}

/// What to make of a matrix of numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Pattern {
    /// The entries themselves
    #[default]
    Values,
    /// A new variable at each nonzero entry: the rank is the structural rank
    Edmonds,
    /// An edge for each nonzero off the diagonal: the rank is twice the fractional matching number
    Tutte,
}

/// Options for [`read`](crate::read) and [`read_pencil`](crate::read_pencil).
/// Start from the default and change fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The format, where the content should not decide.
    pub format: Option<Format>,
    /// The field, where the input states none. The default is Q.
    pub field: Option<Field>,
    /// What to make of a matrix of numbers.
    pub pattern: Pattern,
    /// Bounds on the input.
    pub limits: Limits,
}
