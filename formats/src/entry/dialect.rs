//! The table of dialects: how each system writes comments, names, numbers and products.

#[derive(Clone, Copy, PartialEq)]
pub enum System {
    /// The cells of a table and the strings of JSON.
    Plain,
    /// Brackets with no sign of where they came from.
    Unstated,
    Latex,
    Macaulay2,
    Maple,
    Mathematica,
    Matlab,
    Julia,
    Python,
    Sage,
    Singular,
}

/// When two operands with no operator between them are a product.
#[derive(Clone, Copy, PartialEq)]
pub enum Juxtaposition {
    /// `2x`. The meaning of `1/2x` is in doubt.
    Coefficient,
    /// `2x` and `1/2x`, which is x/2. A name such as `xy` or `x2` may be a monomial.
    Compact,
    /// `2 x` and `x y`.
    Always,
}

pub struct Dialect {
    pub system: System,
    pub name: &'static str,
    /// Whether a product of variables still has the order that its author gave it.
    pub keeps_order: bool,
    pub line_comments: &'static [&'static str],
    pub block_comment: Option<(&'static str, &'static str)>,
    pub quotes: &'static [char],
    /// Operators, longest first, with their common spelling. Any other stands for itself.
    pub operators: &'static [(&'static str, &'static str)],
    pub juxtaposition: Juxtaposition,
    /// Whether `_` is a part of a name, and not the operator that attaches an index.
    pub underscore_in_names: bool,
    /// The letters that make the number before them imaginary.
    pub imaginary_suffixes: &'static [&'static str],
    /// The letters that leave it open whether, say, `2d3` is one number or a product.
    pub doubtful_exponents: &'static [char],
    /// The names of constants. They are read as variables, with a warning.
    pub constants: &'static [&'static str],
    /// Whether `[a, b]` is a column.
    pub lists_are_columns: bool,
}

pub const PLAIN: Dialect = Dialect {
    system: System::Plain,
    name: "a table",
    keeps_order: true,
    line_comments: &[],
    block_comment: None,
    quotes: &[],
    operators: &[("**", "^")],
    juxtaposition: Juxtaposition::Coefficient,
    underscore_in_names: true,
    imaginary_suffixes: &[],
    doubtful_exponents: &[],
    constants: &[],
    lists_are_columns: false,
};

pub const UNSTATED: Dialect = Dialect {
    system: System::Unstated,
    name: "the system that wrote this",
    keeps_order: false,
    line_comments: &["#"],
    quotes: &['"', '\''],
    imaginary_suffixes: &["j", "im"],
    constants: &["I", "E", "pi", "Pi"],
    ..PLAIN
};

pub const LATEX: Dialect = Dialect {
    system: System::Latex,
    name: "LaTeX",
    juxtaposition: Juxtaposition::Always,
    constants: &["π"],
    ..PLAIN
};

pub const MACAULAY2: Dialect = Dialect {
    system: System::Macaulay2,
    name: "Macaulay2",
    line_comments: &["--"],
    block_comment: Some(("-*", "*-")),
    quotes: &['"'],
    operators: &[("**", "**")],
    underscore_in_names: false,
    imaginary_suffixes: &["ii"],
    doubtful_exponents: &['p'],
    constants: &["ii", "pi"],
    ..UNSTATED
};

/// The entries between bars, in which Macaulay2 leaves out `*` and `^`.
pub const MACAULAY2_DISPLAY: Dialect =
    Dialect { juxtaposition: Juxtaposition::Compact, ..MACAULAY2 };

pub const MAPLE: Dialect = Dialect {
    system: System::Maple,
    name: "Maple",
    block_comment: Some(("(*", "*)")),
    quotes: &['"'],
    imaginary_suffixes: &["I"],
    constants: &["I", "Pi", "gamma", "Catalan"],
    ..UNSTATED
};

pub const MATHEMATICA: Dialect = Dialect {
    system: System::Mathematica,
    name: "Mathematica",
    line_comments: &[],
    block_comment: Some(("(*", "*)")),
    quotes: &['"'],
    operators: &[("**", "**")],
    juxtaposition: Juxtaposition::Always,
    underscore_in_names: false,
    imaginary_suffixes: &[],
    doubtful_exponents: &['e', 'E'],
    constants: &["I", "E", "Pi", "π", "Degree", "GoldenRatio", "EulerGamma", "Catalan"],
    ..UNSTATED
};

pub const MATLAB: Dialect = Dialect {
    system: System::Matlab,
    name: "MATLAB",
    line_comments: &["%", "#"],
    block_comment: Some(("%{\n", "%}")),
    operators: &[(".*", "*"), ("./", "/"), (".^", "^"), (".'", "'"), ("**", "^")],
    imaginary_suffixes: &["i", "j", "I", "J", "im"],
    doubtful_exponents: &['d', 'D', 'f'],
    constants: &["i", "j", "pi", "eps", "im"],
    ..UNSTATED
};

/// `[a b; c d]` and the like, which several systems write.
pub const UNSTATED_SPACED: Dialect = Dialect { name: UNSTATED.name, ..MATLAB };

pub const JULIA: Dialect = Dialect {
    system: System::Julia,
    name: "Julia",
    block_comment: Some(("#=", "=#")),
    quotes: &['"'],
    operators: &[],
    imaginary_suffixes: &["im"],
    doubtful_exponents: &['f'],
    constants: &["im", "pi", "π", "I"],
    lists_are_columns: true,
    ..UNSTATED
};

pub const SYMPY: Dialect = Dialect {
    system: System::Python,
    name: "SymPy",
    operators: &[("**", "^"), ("^", "xor")],
    imaginary_suffixes: &["j", "J"],
    constants: &["I", "E", "pi", "oo", "zoo"],
    lists_are_columns: true,
    ..UNSTATED
};

pub const NUMPY: Dialect =
    Dialect { name: "NumPy", constants: &["I", "E", "pi"], lists_are_columns: false, ..SYMPY };

pub const SAGE: Dialect = Dialect {
    system: System::Sage,
    name: "Sage",
    imaginary_suffixes: &["j", "J"],
    constants: &["I", "i", "e", "pi", "oo"],
    ..UNSTATED
};

pub const SINGULAR: Dialect = Dialect {
    system: System::Singular,
    name: "Singular",
    line_comments: &["//"],
    block_comment: Some(("/*", "*/")),
    quotes: &['"'],
    juxtaposition: Juxtaposition::Compact,
    imaginary_suffixes: &[],
    doubtful_exponents: &['e'],
    constants: &[],
    ..UNSTATED
};
