"""Macaulay2, as a script and as a session."""

import re
from dataclasses import replace

import matrices as m
from system import MARK, System
from ways import DRAWN, Way, ordered


def define(matrix: m.Known) -> list[str]:
    matrix = matrix.respelt(lambda entry: re.sub(r"\[(.*?)\]", r"_(\1)", entry))
    entries = matrix.nested("{}")
    variables = "x_(1,1)..x_(2,2)" if "_" in entries else ",".join(matrix.variables)
    field = f"ZZ/{matrix.prime}" if matrix.prime else "QQ"
    if variables:
        return [f"R = {field}[{variables}]", f"M = matrix {entries}"]
    if matrix.prime:
        return [f"M = matrix({field}, {entries})"]
    return [f"M = matrix {entries.replace('I', 'ii')}"]


FEW = (*m.FEW_FORMS, m.INDEXED)
ALL = (*m.POLYNOMIALS, m.INDEXED, m.MODULAR_FORMS, m.FRACTIONS, m.TENTHS, m.GAUSSIAN)
TYPED = (*FEW, m.MODULAR_FORMS, m.RESIDUES, m.BILINEAR)

SCRIPT = System(
    name="macaulay2",
    command=("M2", "--script", "script"),
    mark=f'print "{MARK}";',
    define=define,
    reset="x = symbol x; compactMatrixForm = true;",
    ways=(
        Way("print.txt", "print M", ALL),
        Way("tostring.m2", "print toString M", ALL),
        Way("external.m2", "print toExternalString M", (*FEW, m.SQUARE, m.TENTHS)),
        Way("entries.m2", "print toString entries M", FEW, alike=("mathematica",)),
        Way("netlist.txt", "print netList entries M", FEW, (*DRAWN, "netlist", "box")),
        Way("mutable.m2", "print toString mutableMatrix M", m.FEW_FORMS),
        Way("tex.tex", "print tex M", (*FEW, m.NUMBERED, m.BILINEAR), shown=ordered),
        Way("loose.txt", "compactMatrixForm = false; print M", FEW, DRAWN),
    ),
)

SESSION = replace(
    SCRIPT,
    command=("M2", "-q", "--silent", "--no-readline", "--no-debug", "--print-width", "79"),
    reset="clearAll; x = symbol x; lineNumber = 0;",
    tidy=lambda text: text.strip("\n") + "\n",
    ways=(
        Way("session.txt", "", (*ALL, m.RESIDUES), shows_field=True, transcript=True),
        Way("session-string.txt", "toString M", TYPED, shows_field=True, transcript=True),
        Way("session-rank.txt", "rank M", (m.FORMS, m.SQUARE), transcript=True),
    ),
)
