"""Writes SymPy's matrix expressions in the notation of identities, with their shapes."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

import sympy
from sympy.matrices.expressions.matexpr import MatrixElement

from ._errors import InputError
from ._options import Floats
from ._sympy import VARIABLES, Printer, has_lost_order, variables

_Matrix = list[list[int | Fraction]]


def needs_declarations(sides: list[Any]) -> bool:
    """Whether the sides are more than expressions in square matrices of one size."""
    # An entry of a MatrixSymbol is a variable of its own.
    entries = {entry: sympy.Dummy() for side in sides for entry in side.atoms(MatrixElement)}
    sides = [side.xreplace(entries) for side in sides]
    if any(side.has(sympy.MatrixExpr, sympy.adjoint, sympy.transpose) for side in sides):
        return True
    names = set().union(*map(variables, sides))
    products = set().union(*(side.atoms(sympy.Mul, sympy.Pow) for side in sides))
    commute = len(names) > 1 and any(name.is_commutative for name in names)
    return any(commute or has_lost_order(part) for part in products if _is_nonlinear(part))


def _is_nonlinear(product: Any) -> bool:
    return bool(product.is_Pow) or sum(not factor.is_number for factor in product.args) > 1


class ShapedPrinter(Printer):
    """Here a commutative symbol or entry is a scalar."""

    def __init__(self, floats: Floats, sides: list[Any], has_symmetric: bool) -> None:
        super().__init__(floats)
        self._has_scalars = needs_declarations(sides) or has_symmetric
        self._has_symmetric = has_symmetric
        self.shapes: dict[str, str] = {}
        self._dimensions = Printer(floats)

    def text(self, expression: Any) -> str:
        if isinstance(expression, sympy.MatrixSymbol):
            name = self.name(expression)
            self.shapes[name] = " x ".join(map(self._dimension, expression.shape))
            return name
        if isinstance(expression, VARIABLES):
            is_scalar = expression.is_commutative and self._has_scalars
            self.shapes[name := self.name(expression)] = "scalar" if is_scalar else "matrix"
            if name == "I":
                raise InputError("a symbol cannot be named I here, as that is the identity matrix")
            return name
        if isinstance(expression, sympy.Identity | sympy.ZeroMatrix):
            # A sum or a multiple of dimensions is left for the reader to split into blocks.
            sizes = [
                self._dimension(size) if size.is_Atom else str(size) for size in expression.shape
            ]
            return f"{type(expression).__name__}({', '.join(sizes)})"
        if isinstance(expression, sympy.BlockMatrix):
            rows = (", ".join(map(self.text, row)) for row in expression.blocks.tolist())
            return f"[[{'], ['.join(rows)}]]"
        if isinstance(expression, sympy.Transpose | sympy.transpose):
            return f"transpose({self.text(expression.args[0])})"
        if isinstance(expression, sympy.Adjoint | sympy.adjoint):
            self._require_real(expression)
            return f"adjoint({self.text(expression.args[0])})"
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

    def _require_order(self, product: Any) -> None:
        """What commutes is declared to."""

    def _require_real(self, adjoint: Any) -> None:
        """The adjoint is decided as a transpose, which is right if it conjugates no scalar."""
        sizes = {size for part in adjoint.atoms(sympy.MatrixSymbol) for size in part.shape}
        for name in variables(adjoint) - sizes:
            if name.is_commutative and not name.is_real and not isinstance(name, sympy.MatrixExpr):
                raise InputError(f"{adjoint} conjugates {name}; make the symbol with real=True")
        if self._has_symmetric:
            raise InputError("a complex symmetric matrix is not its own adjoint; use .T")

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
