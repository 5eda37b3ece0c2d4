"""SymPy, NumPy, SciPy and pandas, each at Python's own prompt."""

import re
import sys
from collections.abc import Callable
from dataclasses import replace

import matrices as m
from system import MARK, System
from ways import DRAWN, LABELS, SPARSE, Way, typeset, unchanged


def python(name: str, define: Callable[[m.Known], list[str]], *ways: Way) -> System:
    command = (sys.executable, "-X", "utf8", "-q", "-i")
    return System(name, command, f'print("{MARK}")', define, ways, prompt=">>> ")


def saved(code: str, name: str = "saved") -> str:
    return f"_ = {code}; print(open('{name}').read(), end='')"


def numbers(matrix: m.Known) -> str:
    return matrix.nested().replace("2*I", "2j").replace("I", "1j").replace("NaN", "np.nan")


def define_sympy(matrix: m.Known) -> list[str]:
    entries = re.sub(r"(\d+)/(\d+)", r"Rational(\1, \2)", matrix.nested()).replace("^", "**")
    lines = ["from sympy import *"]
    if matrix == m.INDEXED:
        lines.append("x = IndexedBase('x')")
    elif matrix.variables:
        lines.append(f"{', '.join(matrix.variables)} = symbols('{' '.join(matrix.variables)}')")
    return [*lines, f"M = Matrix({entries})"]


def define_numpy(matrix: m.Known) -> list[str]:
    return ["import numpy as np", f"M = np.array({numbers(matrix)})"]


def define_scipy(matrix: m.Known) -> list[str]:
    return ["from scipy import io, sparse", *define_numpy(matrix), "S = sparse.csc_matrix(M)"]


def define_pandas(matrix: m.Known) -> list[str]:
    entries = repr([list(row) for row in matrix.rows]) if matrix.variables else numbers(matrix)
    return ["import numpy as np", "import pandas as pd", f"M = pd.DataFrame({entries})"]


def subscripted(matrix: m.Known) -> m.Known:
    """Unicode printing turns x0 into x₀, which is a name of its own."""
    digits = str.maketrans("012", "₀₁₂")
    return matrix.respelt(lambda entry: re.sub(r"x\d", lambda x: x[0].translate(digits), entry))


SYMBOLIC = (*m.POLYNOMIALS, m.INDEXED, m.TENTHS, m.GAUSSIAN_FORMS)
SYMPY = python(
    "sympy",
    define_sympy,
    Way("str.txt", "print(M)", SYMBOLIC),
    Way("repr.py", "M", SYMBOLIC),
    Way("srepr.py", "print(srepr(M))", (*m.FEW_FORMS, m.SQUARE), ("srepr",)),
    Way("pretty.txt", "pprint(M, use_unicode=True)", SYMBOLIC, DRAWN, shown=subscripted),
    Way("pretty-ascii.txt", "pprint(M, use_unicode=False)", SYMBOLIC, DRAWN),
    Way("latex.tex", "print(latex(M))", SYMBOLIC, shown=typeset),
    Way("tolist.txt", "print(M.tolist())", (*m.FEW_FORMS, m.INDEXED)),
    Way("immutable.py", "print(repr(M.as_immutable()))", (m.FORMS, m.HALVES)),
    Way("sparse.py", "print(srepr(SparseMatrix(M)))", (m.FORMS, m.SQUARE), ("srepr",)),
    Way("python.py", "print(python(M))", m.FEW_FORMS, ("srepr",)),
    Way("octave.m", "print(octave_code(M))", (*m.FEW_FORMS, m.BILINEAR), alike=("matlab",)),
    Way("julia.jl", "print(julia_code(M))", m.FEW_FORMS, alike=("julia",)),
    Way("mathematica.wl", "print(mathematica_code(M))", m.FEW_FORMS, alike=("mathematica",)),
    Way("maple.mpl", "print(maple_code(M))", m.FEW_FORMS, alike=("maple",)),
    Way(
        "domain.txt",
        "print(repr(M.to_DM(GF(7)).to_dense()))",
        (m.RESIDUES,),
        ("domainmatrix",),
        shows_field=True,
    ),
    Way("session.txt", "M", (*m.FEW_FORMS, m.INDEXED, m.BILINEAR), transcript=True),
)

FEW = m.FEW_NUMBERS
NUMPY = python(
    "numpy",
    define_numpy,
    Way("print.txt", "print(M)", (*m.FLOATS, m.SCALED, m.LARGE)),
    Way("repr.py", "M", (*m.FLOATS, m.SCALED, m.LARGE)),
    Way("float.txt", "print(M.astype(float))", (m.SQUARE, m.WIDE)),
    Way("dtype.py", "M.astype(np.int8)", (m.SQUARE, m.COLUMN), ("dtype", "this type")),
    Way("matrix.py", "np.matrix(M)", FEW, alike=("sage",)),
    Way("tolist.txt", "print(M.tolist())", (*FEW, m.GAUSSIAN, m.HOLED)),
    Way("scalars.txt", "print([list(row) for row in M])", FEW, ("np.int64", "np.float64")),
    Way("rows.txt", r"print(*M, sep='\n')", FEW),
    Way("savetxt.txt", saved("np.savetxt('saved', M)"), m.FLOATS),
    Way("savetxt.csv", saved("np.savetxt('saved', M, delimiter=',')"), (*FEW, m.GAUSSIAN)),
    Way("savetxt-g.txt", saved("np.savetxt('saved', M, fmt='%g')"), (*m.INTEGERS, m.TENTHS)),
    Way("savetxt-header.csv", saved("np.savetxt('saved', M, '%g', ',', header='my data')"), FEW),
    Way("session.txt", "M", (*FEW, m.WIDE), transcript=True),
)

STORED = (m.OBLONG, m.SKEW, m.SYMMETRIC, m.ROW, m.COLUMN, m.TENTHS, m.GAUSSIAN, m.HOLED)
MTX = "saved.mtx"
SCIPY = python(
    "scipy",
    define_scipy,
    Way("dense.mtx", saved("io.mmwrite('saved', M)", MTX), STORED),
    Way("coordinate.mtx", saved("io.mmwrite('saved', S)", MTX), STORED),
    Way("precise.mtx", saved("io.mmwrite('saved', S, 'a remark', precision=17)", MTX), FEW),
    Way("pattern.mtx", saved("io.mmwrite('saved', S, field='pattern')", MTX), (m.PERMUTATION,)),
    Way("unsigned.mtx", saved("io.mmwrite('saved', S.astype('uint32'))", MTX), (m.PERMUTATION,)),
    Way("hb.rb", saved("io.hb_write('saved', S)"), (m.OBLONG, m.SKEW, m.TENTHS), ("harwell",)),
    Way("print.txt", "print(S)", (*FEW, m.SKEW), SPARSE),
    Way("repr.txt", "S", (m.OBLONG,), ("scipy", "no entries", "sparse matrix", "mmwrite")),
)

FRAMES = (*m.INTEGERS, m.TENTHS, m.SKEW_FORMS)
SOME = (m.OBLONG, m.TENTHS, m.SKEW_FORMS)
NAMED = "M.rename(columns=lambda j: 'abc'[j], index=lambda i: f'r{i + 1}')"
MARKDOWN = (*LABELS, "markdown")
KEYED = ("pandas", "data frame", "orient")


def written(
    name: str,
    call: str,
    matrices: tuple[m.Known, ...],
    causes: tuple[str, ...],
    shown: Callable[[m.Known], m.Known] = unchanged,
) -> Way:
    return Way(name, f"print({call}.rstrip('\\n'))", matrices, causes, shown=shown)


def short_header(matrix: m.Known) -> m.Known:
    """The labels 0 and 1 alone cannot be told from entries."""
    labels = tuple(map(str, range(matrix.width)))
    return replace(matrix, rows=(labels, *matrix.rows)) if matrix.width < 3 else matrix


def short_index(matrix: m.Known) -> m.Known:
    rows = tuple((str(i), *row) for i, row in enumerate(matrix.rows))
    return replace(matrix, rows=rows) if matrix.height < 3 else matrix


PANDAS = python(
    "pandas",
    define_pandas,
    Way("print.txt", "print(M)", (*FRAMES, m.LARGE), LABELS),
    Way("print-named.txt", f"print({NAMED})", SOME, LABELS),
    written("string.txt", "M.to_string()", (*SOME, m.WIDE), LABELS),
    written("string-top.txt", "M.to_string(index=False)", SOME, LABELS, short_header),
    written("string-bare.txt", "M.to_string(index=False, header=False)", SOME, ()),
    written("both.csv", "M.to_csv()", FRAMES, LABELS),
    written("flawed.csv", "M.to_csv()", (m.GAUSSIAN, m.HOLED), ()),
    written("top.csv", "M.to_csv(index=False)", FRAMES, LABELS, short_header),
    written("side.csv", "M.to_csv(header=False)", FRAMES, LABELS, short_index),
    written("bare.csv", "M.to_csv(index=False, header=False)", (*FRAMES, m.GAUSSIAN, m.HOLED), ()),
    written("named.csv", f"{NAMED}.to_csv()", SOME, LABELS),
    written("named-top.csv", f"{NAMED}.to_csv(index=False)", (m.OBLONG, m.TENTHS), LABELS),
    written("titled.csv", "M.to_csv(index_label='id')", SOME, LABELS),
    written("tabs.tsv", r"M.to_csv(sep='\t')", SOME, LABELS),
    written("european.csv", "M.to_csv(sep=';', decimal=',')", SOME, LABELS),
    written("markdown.md", "M.to_markdown()", SOME, MARKDOWN),
    written("markdown-top.md", "M.to_markdown(index=False)", SOME, MARKDOWN),
    written("columns.json", "M.to_json()", SOME, KEYED),
    written("records.json", "M.to_json(orient='records')", SOME, KEYED),
    written("split.json", "M.to_json(orient='split')", SOME, KEYED),
    written("values.json", "M.to_json(orient='values')", (*SOME, m.HOLED), ()),
    written("latex.tex", "M.to_latex()", SOME, (*LABELS, "tabular")),
    written("latex-bare.tex", "M.to_latex(index=False, header=False)", SOME, ("tabular",)),
    written("html.html", "M.to_html()", (m.SQUARE,), ("html",)),
    Way("session.txt", "M", SOME, (*LABELS, "pandas", "data frame"), transcript=True),
)
