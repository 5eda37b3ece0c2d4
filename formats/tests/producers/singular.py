"""Singular."""

import matrices as m
from system import MARK, System
from ways import Way, flattened, ordered


def define(matrix: m.Known) -> list[str]:
    matrix = matrix.respelt(lambda e: e.replace("[", "(").replace(",", ")(").replace("]", ")"))
    entries = ", ".join(sum(matrix.rows, ()))
    variables = "x(1..2)(1..2)" if "(" in entries else ",".join(matrix.variables) or "x"
    return [
        f"ring r = {matrix.prime or 0}, ({variables}), dp;",
        f"matrix M[{matrix.height}][{matrix.width}] = {entries};",
    ]


FEW = (*m.FEW_FORMS, m.INDEXED)
ALL = (*m.POLYNOMIALS, m.INDEXED, m.MODULAR_FORMS)
TYPED = (*FEW, m.MODULAR_FORMS, m.BILINEAR)
# Nothing in a bare list says that Singular wrote it, and so how 1/2x is meant.
FLAT = (m.FORMS, m.FORM_ROW, m.INDEXED)
INTMAT = """intmat N[nrows(M)][ncols(M)];
for (i = 1; i <= nrows(M); i++) { for (j = 1; j <= ncols(M); j++) { N[i, j] = int(M[i, j]); } }"""
RESET = """LIB "latex.lib"; LIB "inout.lib"; int i, j;
if (defined(r)) { kill r; } if (defined(N)) { kill N; }"""

SYSTEM = System(
    name="singular",
    command=("Singular", "-q", "--no-rc", "--no-warn"),
    mark=f'print("{MARK}");',
    define=define,
    reset=RESET,
    prompt="> ",
    ways=(
        Way("listing.txt", "M;", ALL),
        Way("print.txt", "print(M);", ALL, format="singular"),
        Way("long.txt", "short = 0; print(M);", (*m.FEW_FORMS, m.BILINEAR), format="singular"),
        Way("pmat.txt", "pmat(M);", FEW, format="singular"),
        Way("string.txt", "string(M);", FLAT, shown=flattened),
        Way("write.txt", 'write(":w saved", M); print(read("saved"));', (m.FORM_ROW,)),
        Way("typed.sing", 'print(M, "%l");', FEW, ("matrix(ideal",)),
        Way("module.txt", "module(M);", (m.FORMS, m.SKEW_FORMS), ("module", "generator")),
        Way("intmat.txt", f"{INTMAT} N;", (m.SQUARE, m.SKEW, m.ROW), format="singular"),
        Way("intmat-print.txt", f"{INTMAT} print(N);", m.INTEGERS),
        Way("texobj.tex", 'texobj("", M);', (*FEW, m.BILINEAR), shown=ordered),
        Way("session.txt", "M;", TYPED, shows_field=True, transcript=True),
        Way("session-print.txt", "print(M);", TYPED, shows_field=True, transcript=True),
    ),
)
