"""Writes SymPy expressions in the native notation, with their factors in order."""

import re
from collections.abc import Container
from typing import Any

import sympy
from sympy.matrices.expressions.matexpr import MatrixElement

from . import _native, _numbers
from ._errors import InputError
from ._options import Floats

VARIABLES = (sympy.Symbol, sympy.Indexed, MatrixElement)


class Printer:
    """Serves one problem, in which it gives different symbols different names."""

    def __init__(self, floats: Floats) -> None:
        self._floats = floats
        self._names: dict[Any, str] = {}
        self.symbols: dict[str, Any] = {}

    def text(self, expression: Any) -> str:
        if isinstance(expression, sympy.MatrixExpr | sympy.MatrixBase):
            raise InputError(
                f"{expression} is a matrix; for a block of any size, use "
                'sympy.Symbol("A", commutative=False)'
            )
        if isinstance(expression, VARIABLES):
            return self.name(expression)
        if expression.is_Rational or expression.is_Float:
            return f"({_numbers.text(_numbers.exact(expression, self._floats))})"
        if expression.is_Add:
            return f"({' + '.join(map(self.text, expression.args))})"
        if expression.is_Mul:
            self._require_order(expression)
            return "*".join(map(self.text, expression.args))
        if expression.is_Pow and expression.exp.is_Integer:
            self._require_order(expression)
            return f"({self.text(expression.base)})^({expression.exp})"
        raise InputError(
            f"{expression} is not made of rationals, symbols, sums, products and whole powers"
        )

    def _require_order(self, product: Any) -> None:
        if has_lost_order(product):
            raise InputError(
                f"SymPy has lost the order of the factors in {product}, as it has a commutative "
                'symbol; make the symbols with sympy.symbols("x y", commutative=False), or give '
                'the entry as a string such as "y*x"'
            )

    def require_apart_from(self, words: Container[str]) -> None:
        """A symbol that was renamed must not merge with a variable in an entry given as text."""
        for name, symbol in self.symbols.items():
            if name in words and name != _written(symbol):
                raise InputError(
                    f"the symbol {symbol} would be named {name}, which a string uses; rename one"
                )

    def name(self, symbol: Any) -> str:
        if symbol not in self._names:
            name = _plain_name(symbol)
            other = self.symbols.setdefault(name, symbol)
            if other != symbol:
                raise InputError(
                    f"the different symbols {sympy.srepr(other)} and {sympy.srepr(symbol)} would "
                    f"both be named {name}; rename one"
                )
            self._names[symbol] = name
        return self._names[symbol]


def _written(symbol: Any) -> str:
    return str(symbol.name if isinstance(symbol, sympy.Symbol) else symbol)


def _plain_name(symbol: Any) -> str:
    """A valid name is kept. Any other becomes its letters and digits, with `_` for each gap."""
    written = _written(symbol)
    name = written if _native.is_name(written) else "_".join(re.findall(r"[^\W_]+", written))
    if not _native.is_name(name):
        raise InputError(
            f"the symbol {written} needs another name: a Latin or Greek letter, then such letters, "
            "digits or _, at most 255 bytes in all, and not inv"
        )
    return name


def variables(expression: Any) -> set[Any]:
    """The symbols and indexed entries, without the indices of those."""
    if isinstance(expression, VARIABLES):
        return {expression}
    return set().union(*map(variables, getattr(expression, "args", ())))


def has_lost_order(product: Any) -> bool:
    """Whether this product or power means something only because a symbol in it commutes."""
    names = variables(product)
    if product.is_Mul:
        multiplies = sum(not factor.is_number for factor in product.args) > 1
    else:
        multiplies = product.is_Pow and product.exp not in (-1, 1) and len(names) > 1
    return multiplies and any(name.is_commutative for name in names)
