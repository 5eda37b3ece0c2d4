"""Writes SymPy's matrix expressions in the notation of identities, with their shapes."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

import sympy

from ._errors import InputError
from ._options import Floats
from ._sympy import Printer

_Matrix = list[list[int | Fraction]]


class ShapedPrinter(Printer):
    """Here a commutative symbol is a scalar."""

    def __init__(self, floats: Floats) -> None:
        super().__init__(floats)
        self.shapes: dict[str, str] = {}
        self._dimensions = Printer(floats)

    def text(self, expression: Any) -> str:
        if isinstance(expression, sympy.MatrixSymbol):
            name = self.name(expression)
            self.shapes[name] = " x ".join(map(self._dimension, expression.shape))
            return name
        if isinstance(expression, sympy.Symbol) and expression.is_commutative:
            self.shapes[self.name(expression)] = "scalar"
        if isinstance(expression, sympy.Identity | sympy.ZeroMatrix):
            # A sum of dimensions is left for the reader to split into blocks.
            sizes = [
                str(size) if size.is_Add else self._dimension(size) for size in expression.shape
            ]
            return f"{type(expression).__name__}({', '.join(sizes)})"
        if isinstance(expression, sympy.BlockMatrix):
            rows = (", ".join(map(self.text, row)) for row in expression.blocks.tolist())
            return f"[[{'], ['.join(rows)}]]"
        if isinstance(expression, sympy.Transpose):
            return f"({self.text(expression.arg)})'"
        if isinstance(expression, sympy.Adjoint):
            return f"adjoint({self.text(expression.arg)})"
        if isinstance(expression, sympy.MatPow) and expression.exp.is_Integer:
            return f"({self.text(expression.base)})^({expression.exp})"
        if isinstance(expression, sympy.MatAdd):
            return f"({' + '.join(map(self.text, expression.args))})"
        if isinstance(expression, sympy.MatMul | sympy.Mul):
            return "*".join(map(self.text, expression.args))
        if isinstance(expression, sympy.MatrixExpr | sympy.MatrixBase) or (
            not (expression.is_Add or expression.is_Pow) and expression.has(sympy.MatrixSymbol)
        ):
            raise InputError(
                f"{type(expression).__name__}, as in {expression}, cannot be decided: an identity "
                "may use sums, products, inverses, whole powers, transposes and blocks"
            )
        return super().text(expression)

    def _dimension(self, size: Any) -> str:
        if size == 1:
            return "1"
        if not isinstance(size, sympy.Symbol):
            raise InputError(
                f"the dimension {size} must be a symbol or 1, as identities are decided for all "
                "sizes at once; a matrix of size m + n is a BlockMatrix"
            )
        return self._dimensions.name(size)

    def require_independent(self) -> None:
        """The verdict would treat a scalar and a dimension as unrelated."""
        for symbol in self.symbols.values():
            if symbol in self._dimensions.symbols.values():
                raise InputError(f"{symbol} is a dimension and a scalar; use two symbols")

    def substitutions(
        self, sizes: Mapping[str, int], values: Mapping[str, _Matrix]
    ) -> list[tuple[Any, Any]]:
        """The sizes come first, so that no step of `subs` mixes shapes."""
        dimensions = self._dimensions.symbols
        # An identity between square matrices of one size lists no sizes.
        common = max((len(matrix) for matrix in values.values()), default=1) if not sizes else 1
        pairs = [
            (size, sympy.Integer(sizes.get(name, common))) for name, size in dimensions.items()
        ]
        resized = dict(pairs)
        for name, symbol in self.symbols.items():
            if isinstance(symbol, sympy.MatrixSymbol):
                matrix = symbol.xreplace(resized)
                value = values.get(name) or sympy.zeros(*matrix.shape)
                pairs.append((matrix, sympy.ImmutableMatrix(value)))
            elif symbol.is_commutative:
                pairs.append((symbol, sympy.Rational(values[name][0][0]) if name in values else 0))
        return pairs
