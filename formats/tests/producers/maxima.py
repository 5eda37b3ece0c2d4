"""Maxima, with and without its labels."""

from dataclasses import replace

import matrices as m
from system import MARK, System
from ways import DRAWN, Way, ordered, typeset


def define(matrix: m.Known) -> list[str]:
    return [f"M: matrix({matrix.nested()[1:-1].replace('I', '%i')})$"]


def saved(code: str) -> str:
    return f'file_output_append: false$ {code}$ printfile("saved")$'


FEW = (*m.FEW_FORMS, m.INDEXED)
ALL = (*m.POLYNOMIALS, m.INDEXED, m.TENTHS, m.GAUSSIAN_FORMS)
DISPLAY = (*DRAWN, "display2d")

SCRIPT = System(
    name="maxima",
    command=("maxima", "--very-quiet"),
    mark=f'print("{MARK}")$',
    define=define,
    reset="kill(all)$ display2d: true$",
    ways=(
        Way("display.txt", "M;", ALL, DISPLAY),
        Way("linear.txt", "display2d: false$ M;", ALL),
        Way("grind.mac", "grind(M)$", ALL),
        Way("string.mac", "?princ(string(M))$ ?terpri()$", FEW),
        Way("stringout.mac", saved('stringout("saved", M)'), FEW),
        Way("values.mac", saved('stringout("saved", values)'), FEW),
        Way("args.mac", "grind(args(M))$", FEW),
        Way("tex.tex", "tex(M)$", (*FEW, m.NUMBERED, m.BILINEAR, m.GAUSSIAN_FORMS), shown=typeset),
        Way("fortran.f", "fortran(M)$", (m.FORMS, m.SQUARE), ("fortran",)),
        Way("data.csv", saved('write_data(M, "saved", comma)'), (*FEW, m.TENTHS), shown=ordered),
        Way("data.txt", saved('write_data(M, "saved")'), (*m.FEW_FORMS, m.SQUARE)),
        Way("save.lisp", saved('save("saved", M)'), (m.FORMS, m.SQUARE), ("lisp",)),
    ),
)

SESSION = replace(
    SCRIPT,
    command=("maxima", "--quiet", "--batch", "script"),
    reset="display2d: true$ kill(all)$",
    ways=(
        Way("session.txt", "M;", (*FEW, m.SQUARE, m.QUADRATIC), DISPLAY, transcript=True),
        Way("session-linear.txt", "display2d: false$\nM;", (*FEW, m.BILINEAR), transcript=True),
    ),
)
