"""GNU Octave."""

import re

import matrices as m
from system import MARK, System
from ways import SPARSE, Way


def define(matrix: m.Known) -> list[str]:
    return [f"M = {matrix.with_semicolons()};"]


def saved(code: str) -> str:
    return f"{code}; printf('%s', fileread('saved'));"


def without_host(text: str) -> str:
    return re.sub(r"(# Created by Octave [\d.]+),.*", r"\1", text)


FEW = m.FEW_NUMBERS
SAVE = saved("save saved M")
DIAGONAL = "M = diag(diag(M));"
PERMUTATION = "M = eye(3)([2, 3, 1], :);"
SPARSES = (m.OBLONG, m.SKEW, m.TENTHS, m.DIAGONAL)

SYSTEM = System(
    name="octave",
    command=("octave-cli", "--quiet", "--norc", "--no-history", "script"),
    mark=f'disp("{MARK}");',
    define=define,
    reset="clear; format;",
    prompt=">> ",
    tidy=without_host,
    ways=(
        Way("display.txt", "M", (*m.FLOATS, m.SCALED, m.LARGE), format="matlab"),
        Way("disp.txt", "disp(M)", (*m.FLOATS, m.SCALED), format="matlab"),
        Way("long.txt", "format long; M", (m.TENTHS, m.SCALED, m.OBLONG), format="matlab"),
        Way("short-e.txt", "format short e; M", FEW, format="matlab"),
        Way("short-g.txt", "format short g; M", FEW, format="matlab"),
        Way("rat.txt", "format rat; M", (m.FRACTIONS, m.TENTHS, m.SKEW), format="matlab"),
        Way("compact.txt", "format compact; M", (m.SQUARE, m.WIDE), format="matlab"),
        Way(
            "scaled.txt",
            "fixed_point_format(true); M, fixed_point_format(false);",
            (m.SCALED,),
            ("factor", "scale"),
        ),
        Way("rats.txt", "disp(rats(M))", (m.FRACTIONS, m.SKEW)),
        Way("num2str.txt", "disp(num2str(M))", (*FEW, m.GAUSSIAN)),
        Way("mat2str.m", "disp(mat2str(M))", m.FLOATS),
        Way(
            "mat2str-class.m", "disp(mat2str(int32(M), 'class'))", (m.SQUARE, m.COLUMN), ("int32",)
        ),
        Way("json.json", "disp(jsonencode(M))", (m.OBLONG, m.ROW, m.TENTHS, m.HOLED)),
        Way("sparse.txt", "M = sparse(M)", SPARSES, SPARSE),
        Way("diagonal.txt", DIAGONAL + " M", (m.DIAGONAL,), ("diagonal",)),
        Way("permutation.txt", PERMUTATION + " M", (m.PERMUTATION,), ("permutation",)),
        Way("csvwrite.csv", saved("csvwrite('saved', M)"), m.FLOATS),
        Way("dlmwrite.tsv", saved(r"dlmwrite('saved', M, '\t')"), (*FEW, m.GAUSSIAN)),
        Way("dlmwrite.txt", saved("dlmwrite('saved', M, ' ')"), (*FEW, m.SQUARE, m.ROW)),
        Way("ascii.dat", saved("save -ascii saved M"), (*m.INTEGERS, m.TENTHS, m.HOLED)),
        Way("ascii-double.dat", saved("save -ascii -double saved M"), FEW),
        Way("save.txt", SAVE, m.FLOATS),
        Way("save-sparse.mat", "M = sparse(M);" + SAVE, (*SPARSES, m.GAUSSIAN), SPARSE),
        Way("save-diagonal.mat", DIAGONAL + SAVE, (m.DIAGONAL,), ("diagonal",)),
        Way("save-permutation.mat", PERMUTATION + SAVE, (m.PERMUTATION,), ("permutation",)),
        Way("save-int.mat", "M = int32(M);" + SAVE, (m.OBLONG, m.COLUMN), ("int32",)),
        Way("save-bool.mat", "M = logical(M);" + SAVE, (m.PERMUTATION,), ("bool", "logical")),
        Way("save-range.mat", "M = 4:2:8;" + SAVE, (m.known("steps", "4, 6, 8"),), ("range",)),
        Way(
            "save-two.mat",
            saved("N = M'; save saved M N"),
            (m.SQUARE, m.OBLONG),
            ("several", "more than one", "two matrices", "second matrix", "2 variables"),
        ),
        Way("session.txt", "M", (*m.FLOATS, m.SCALED), transcript=True),
        Way("session-rank.txt", "M\nrank(M)", (m.SQUARE, m.SKEW), transcript=True),
    ),
)
