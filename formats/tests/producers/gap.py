"""GAP."""

import re

import matrices as m
from system import MARK, System
from ways import Way


def define(matrix: m.Known) -> list[str]:
    field = f"GF({matrix.prime})" if matrix.prime else "Rationals"
    names = [f'{name} := Indeterminate({field}, "{name}");;' for name in matrix.variables]
    one = f" * One({matrix.variables[0] if names else field})" if names or matrix.prime else ""
    return [*names, f"M := {matrix.nested().replace('I', 'E(4)')}{one};;"]


# Plain lists of rationals and forms need no knowledge of GAP, so only the rest may be declined.
PLAIN = (*m.LINEAR, m.WIDE, m.FRACTIONS)
SPECIAL = (m.RESIDUES, m.MODULAR_FORMS, m.GAUSSIAN)
FEW = (m.SQUARE, m.FRACTIONS, m.FORMS)
GAP = ("gap",)

SYSTEM = System(
    name="gap",
    command=("gap", "-q", "-A", "-T", "-x", "80"),
    mark=f'Print("{MARK}\\n");',
    define=define,
    prompt="gap> ",
    tidy=lambda text: re.sub("[\x01-\x03]", "", text),
    ways=(
        Way("view.txt", "M;", PLAIN),
        Way("view-special.txt", "M;", SPECIAL, GAP, shows_field=True),
        Way("print.g", 'Print(M, "\\n");', PLAIN),
        Way("display.txt", "Display(M);", PLAIN),
        Way("display-finite.txt", "Display(M);", (m.RESIDUES,), (*GAP, "dot")),
        Way("array.txt", "PrintArray(M);", FEW),
        Way("string.g", 'Print(String(M), "\\n");', (*FEW, m.WIDE)),
        Way("assign.g", 'Print("M := ", M, ";\\n");', (*FEW, m.RESIDUES), GAP, shows_field=True),
        Way("return.g", 'Print("return ", M, ";\\n");', FEW, GAP),
        Way(
            "session.txt",
            "M;",
            (*FEW, *SPECIAL, m.BILINEAR),
            GAP,
            shows_field=True,
            transcript=True,
        ),
    ),
)
