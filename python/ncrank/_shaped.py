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

# Each order is one more level of brackets for the reader.
_HIGHEST_ORDER = 20


def needs_declarations(sides: list[Any]) -> bool:
    """Whether the sides are more than expressions in square matrices of one size."""
    sides = list(map(_without_entries, sides))
    kinds = sympy.MatrixExpr, sympy.adjoint, sympy.transpose, sympy.log, sympy.Derivative
    if any(side.has(*kinds) for side in sides):
        return True
    names = set().union(*map(variables, sides))
    products = set().union(*(side.atoms(sympy.Mul, sympy.Pow) for side in sides))
    commute = len(names) > 1 and any(name.is_commutative for name in names)
    return any(commute or has_lost_order(part) for part in products if _is_nonlinear(part))


def _is_nonlinear(product: Any) -> bool:
    return bool(product.is_Pow) or sum(not factor.is_number for factor in product.args) > 1


def _has_gradient(factor: Any) -> bool:
    """SymPy sorts an unevaluated gradient among the scalars of a product."""
    return any(by.is_Matrix for part in factor.atoms(sympy.Derivative) for by in part.variables)


def _sizes(side: Any) -> set[Any]:
    """The symbols in the shapes of its matrices."""
    matrices = _without_entries(side).atoms(sympy.MatrixSymbol, sympy.Identity, sympy.ZeroMatrix)
    return {size for matrix in matrices for size in sympy.Tuple(*matrix.shape).free_symbols}


def _without_entries(side: Any) -> Any:
    """An entry of a MatrixSymbol is a variable of its own."""
    return side.xreplace({entry: sympy.Dummy() for entry in side.atoms(MatrixElement)})


class ShapedPrinter(Printer):
    """With `has_scalars`, a commutative symbol or entry is a scalar, unless it is a dimension."""

    def __init__(
        self, floats: Floats, sides: list[Any], has_scalars: bool, has_symmetric: bool
    ) -> None:
        super().__init__(floats)
        self._has_scalars = has_scalars
        self._has_symmetric = has_symmetric
        self.shapes: dict[str, str] = {}
        self._dimensions = Printer(floats)
        self._sizes = set().union(*map(_sizes, sides))
        self._signed_logarithms: list[Any] = []

    def text(self, expression: Any) -> str:
        if isinstance(expression, sympy.MatrixSymbol):
            name = self.name(expression)
            self.shapes[name] = " x ".join(map(self._dimension, expression.shape))
            return name
        if expression in self._sizes:
            return f"tr({self.text(sympy.Identity(expression))})"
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
        if isinstance(expression, sympy.Trace):
            return f"tr({self.text(expression.arg)})"
        if isinstance(expression, sympy.Determinant):
            return f"det({self.text(expression.arg)})"
        if isinstance(expression, sympy.log) and len(expression.args) == 1:
            return self._logarithm(expression)
        if isinstance(expression, sympy.Derivative):
            return self._derivative(expression)
        if expression.is_Pow and expression.base.is_commutative and not expression.exp.is_number:
            return self._power(expression)
        if isinstance(expression, sympy.MatAdd):
            return f"({' + '.join(map(self.text, expression.args))})"
        if isinstance(expression, sympy.MatMul | sympy.Mul):
            if sum(map(_has_gradient, expression.args)) > 1:
                raise InputError(f"SymPy has lost the order of the gradients in {expression}")
            return "*".join(map(self.text, expression.args))
        if isinstance(expression, sympy.MatrixExpr | sympy.MatrixBase) or (
            not (expression.is_Add or expression.is_Pow) and expression.has(sympy.MatrixSymbol)
        ):
            raise InputError(
                f"{type(expression).__name__}, as in {expression}, cannot be decided: an identity "
                "may use sums, products, inverses, whole powers, transposes, blocks, traces, "
                "determinants, logarithms and derivatives"
            )
        return super().text(expression)

    def variable(self, by: Any, expression: Any) -> str:
        """The name of the symbol by which an expression is differentiated."""
        if isinstance(by, str):
            name = by
        elif isinstance(by, sympy.MatrixSymbol | sympy.Symbol) and by not in self._sizes:
            name = self.text(by)
        else:
            raise InputError(f"a derivative is taken by a matrix or a scalar symbol, not by {by}")
        for entry in variables(expression):
            # The reader would take it for a constant.
            if isinstance(entry, MatrixElement) and str(by) in map(str, entry.parent.free_symbols):
                raise InputError(f"the entry {entry} cannot be differentiated by {name}")
        return name

    def caveats(self) -> list[str]:
        """Where a proof says less than SymPy's sides do. A counterexample refutes those too."""
        return [
            f"{logarithm} is decided as the logarithm of the absolute value, which is SymPy's only "
            "for a positive argument; write log(Abs(...)) to say so"
            for logarithm in self._signed_logarithms[:1]
        ]

    def _logarithm(self, logarithm: Any) -> str:
        (argument,) = logarithm.args
        if isinstance(argument, sympy.Abs):
            (argument,) = argument.args
        elif not argument.is_positive:
            self._signed_logarithms.append(logarithm)
        return f"log({self.text(argument)})"

    def _derivative(self, derivative: Any) -> str:
        text = self.text(derivative.expr)
        for by, count in derivative.variable_count:
            if not count.is_Integer or count > _HIGHEST_ORDER:
                raise InputError(f"the order of {derivative} must be at most {_HIGHEST_ORDER}")
            for _ in range(count):
                text = f"diff({text}, {self.variable(by, derivative.expr)})"
        return text

    def _power(self, power: Any) -> str:
        """A scalar to the power of a dimension n is the determinant of its n x n multiple of I."""
        base, factors = self.text(power.base), []
        for size, count in sympy.expand(power.exp).as_coefficients_dict().items():
            if not count.is_Integer or size != 1 and size not in self._sizes:
                raise InputError(
                    f"the exponent in {power} must be a sum of whole numbers and dimensions"
                )
            factor = base if size == 1 else f"det(({base})*{self.text(sympy.Identity(size))})"
            factors.append(f"({factor})^({count})")
        return "*".join(factors)

    def _require_order(self, product: Any) -> None:
        """What commutes is declared to."""

    def _require_real(self, adjoint: Any) -> None:
        """The adjoint is decided as a transpose, which is right if it conjugates no scalar."""
        for name in variables(adjoint) - self._sizes:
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
