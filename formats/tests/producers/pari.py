"""PARI/GP."""

import matrices as m
from system import MARK, System
from ways import Way, typeset


def define(matrix: m.Known) -> list[str]:
    entries = matrix.with_semicolons()
    entries = f"Mat({entries})" if matrix.height == 1 else entries
    return [f"M = {entries}" + (f" * Mod(1, {matrix.prime});" if matrix.prime else ";")]


ALL = (*m.POLYNOMIALS, m.FRACTIONS, m.TENTHS, m.GAUSSIAN)
MODULAR = (m.RESIDUES, m.MODULAR_FORMS)
PARI = ("pari",)

SYSTEM = System(
    name="pari",
    command=("gp", "-q", "-f", "-D", "colors=no"),
    mark=f'print("{MARK}");',
    define=define,
    prompt="? ",
    ways=(
        Way("display.txt", "M", ALL, alike=("sage", "maple")),
        Way("display-mod.txt", "M", MODULAR, PARI, shows_field=True),
        Way("print.gp", "print(M)", ALL, alike=("matlab",)),
        Way("print-mod.gp", "print(M)", MODULAR, PARI, shows_field=True),
        Way("printp.txt", "printp(M)", m.FEW_FORMS),
        Way("printtex.tex", "printtex(M)", (*m.FEW_FORMS, m.SQUARE, m.BILINEAR), shown=typeset),
        Way("session.txt", "M", (*m.FEW_FORMS, *MODULAR), PARI, shows_field=True, transcript=True),
    ),
)
