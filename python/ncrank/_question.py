"""Writes the arguments of `identity` and `derive` as the text that the reader takes."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

from . import _options
from ._entries import EntryWriter
from ._errors import InputError
from ._loaded import is_instance
from ._options import Dialect, Field, Floats

if TYPE_CHECKING:
    from ._shaped import ShapedPrinter


class Question:
    """A single side is a whole text, or an expression to differentiate `by` a variable."""

    def __init__(
        self,
        sides: list[Any],
        shapes: Mapping[str, str] | None,
        symmetric: Iterable[object],
        assume: object,
        floats: Floats,
        by: object = None,
    ) -> None:
        _options.require_floats(floats)
        symmetric = [symmetric] if isinstance(symmetric, str) else list(symmetric)
        listed = (
            assume if isinstance(assume, Iterable) and not isinstance(assume, str) else [assume]
        )
        assumed = [_assumption(equation, index) for index, equation in enumerate(listed)]
        parts = [*sides, *(side for equation in assumed for side in equation)]
        self.printer = _printer(parts, by, floats, bool(symmetric), bool(assumed))
        self._writer = EntryWriter(floats, self.printer)
        names = ["the left side", "the right side"] if by is None else ["the expression"]
        self._sides = [
            self._write(side, name, is_whole=len(sides) == 1)
            for side, name in zip(sides, names, strict=False)
        ]
        self._assumed = [
            [self._write(side, f"assume[{index}]") for side in equation]
            for index, equation in enumerate(assumed)
        ]
        self.by = str(by)
        if self.printer is not None and by is not None:
            self.by = self.printer.variable(by, sides[0])
        self._writer.finish()
        self._given = _declarations(shapes or {}, symmetric, self.printer)
        is_plain = by is None and self.printer is None and not self._given and not assumed
        # The names of SymPy's symbols are never products, nor the identity matrix.
        self._is_strict = is_plain and not any(isinstance(side, str) for side in sides)

    def text(self, dialect: Dialect, field: Field = None) -> dict[str, object]:
        return {
            "given": self._given,
            "assumed": self._assumed,
            "sides": self._sides,
            "is_strict": self._is_strict,
            "dialect": dialect,
            "field": _options.field_name(field),
        }

    def _write(self, side: object, name: str, is_whole: bool = False) -> str:
        try:
            text = self._writer.string(side) if isinstance(side, str) else self._writer.text(side)
        except InputError as error:
            raise InputError(f"{name}: {error}") from None
        # There are no rows here, so a side may span lines.
        return text if is_whole else " ".join(text.splitlines())


def _assumption(equation: Any, index: int) -> list[Any]:
    if isinstance(equation, str):
        # After `assume`, the reader takes only the single sign.
        return [equation.replace("==", "=")]
    if is_instance(equation, "sympy", "Equality"):
        return list(equation.args)
    if isinstance(equation, tuple | list) and len(equation) == 2:
        return list(equation)
    # SymPy makes False of Eq(A, 0), and of `==` between different expressions.
    raise InputError(
        f"assume[{index}] is {equation!r}; give a string with `=` in it, a pair of sides, or a "
        "SymPy Eq that has not been evaluated"
    )


def _printer(
    parts: list[Any], by: object, floats: Floats, has_symmetric: bool, has_assumptions: bool
) -> "ShapedPrinter | None":
    if not (objects := [part for part in [*parts, by] if is_instance(part, "sympy", "Basic")]):
        return None
    from ._shaped import ShapedPrinter, needs_declarations

    has_scalars = has_symmetric or has_assumptions or by is not None or needs_declarations(objects)
    if has_scalars or any(isinstance(part, str) for part in parts):
        return ShapedPrinter(floats, objects, has_scalars, has_symmetric)
    return None


def _declarations(
    shapes: Mapping[str, str], symmetric: Iterable[object], printer: "ShapedPrinter | None"
) -> list[str]:
    declared = {} if printer is None else dict(printer.shapes)
    for name, shape in shapes.items():
        if declared.get(str(name), "matrix") not in ("matrix", shape):
            raise InputError(f"{name} is {declared[str(name)]} in SymPy, but {shape} in `shapes`")
        declared[str(name)] = shape
    for matrix in symmetric:
        is_symbol = printer is not None and matrix in printer.symbols.values()
        name = printer.name(matrix) if printer is not None and is_symbol else str(matrix)
        declared[name] = declared.get(name, "").removesuffix(" symmetric") + " symmetric"
    return [" ".join(f"{name}: {shape}".split()) for name, shape in declared.items()]
