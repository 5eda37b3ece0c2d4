"""Finds a gradient, and proves it."""

import dataclasses
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import final

from . import _native, _options
from ._certificate import Certificate
from ._errors import InputError
from ._options import Dialect, Floats, Limits
from ._question import Question
from ._warn import warn


@final
@dataclass(frozen=True)
class Derived:
    """The result of `derive`: a `gradient` in the native notation, as `latex` and for `numpy`.

    `certificate` proves the identity `grad(expression, by) = gradient`.
    """

    gradient: str
    latex: str
    numpy: str
    certificate: Certificate
    warnings: list[str] = dataclasses.field(default_factory=list)

    def __str__(self) -> str:
        return self.gradient

    def _repr_latex_(self) -> str:
        return f"${self.latex}$"


def derive(
    expression: object,
    by: object,
    *,
    shapes: Mapping[str, str] | None = None,
    symmetric: Iterable[object] = (),
    assume: object = (),
    dialect: Dialect = None,
    seed: int = 0,
    time_limit: float | None = None,
    floats: Floats = None,
    threads: int | None = None,
    limits: Limits = None,
) -> Derived:
    """Finds the gradient of a scalar or 1 x 1 expression, and returns it only once it is proved.

    The gradient has the shape of its variable. Keywords and exceptions are those of `identity`.

    Args:
        expression: a string, which may start with declarations, or a SymPy expression.
        by: the variable, as a symbol or by name.

    >>> derive("tr(A*X)", "X", shapes={"A": "m x n", "X": "n x m"}).gradient
    "A'"
    """
    if by is None:
        raise InputError("say by which variable, as a symbol or by name")
    request = _options.request(seed=seed, time_limit=time_limit, threads=threads, limits=limits)
    question = Question([expression], shapes, symmetric, assume, floats, by)
    (gradient, latex, numpy), answer = _native.derive(question.text(dialect), question.by, request)
    for warning in answer["warnings"]:
        warn(warning)
    return Derived(gradient, latex, numpy, Certificate(answer["checked"]), answer["warnings"])
