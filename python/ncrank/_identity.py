"""Proves or refutes an identity between noncommutative rational expressions."""

import dataclasses
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, final

from . import _explanation, _html, _native, _options
from ._certificate import Certificate
from ._errors import InputError
from ._loaded import is_instance
from ._options import Dialect, Factorization, Field, Floats, Limits, Method, Upper
from ._question import Question
from ._warn import warn


@final
@dataclass(frozen=True)
class Counterexample:
    """Matrices for the `variables`, at which the two sides take the values `lhs` and `rhs`.

    A matrix is a list of rows. Over GF(p), the entries are meant modulo p. With shapes, `sizes`
    gives each dimension, and a scalar is a 1 x 1 matrix. For SymPy's matrix expressions,
    `side.subs(example.substitutions).doit()` is the value of a side. A value with logarithms is a
    string, such as "1/2 + 2*log(3)".
    """

    variables: dict[str, list[list[int | Fraction]]]
    lhs: list[list[int | Fraction | str]]
    rhs: list[list[int | Fraction | str]]
    sizes: dict[str, int] = dataclasses.field(default_factory=dict)
    substitutions: list[tuple[Any, Any]] = dataclasses.field(default_factory=list)


@final
@dataclass(frozen=True)
class Step:
    """One `equation` of a derivation. `verdict` is "holds", "fails", "undefined" or "undecided"."""

    verdict: str
    equation: str
    digest: str


@final
@dataclass(frozen=True)
class Verdict:
    """The result of `identity`. As a condition, it is true if the identity holds.

    `certificate` proves the verdict either way. `counterexample` is None if the identity holds, and
    also if every example tried has numbers of over a thousand digits. Then the sides differ at
    `certificate.witness`. `remarks` say how the identity fares with other shapes or properties,
    and `remark` is the first of them. A derivation has `steps`, and the other fields are about all
    of it or about its first false step.
    """

    holds: bool
    counterexample: Counterexample | None
    certificate: Certificate
    remark: str | None = None
    remarks: list[str] = dataclasses.field(default_factory=list)
    steps: list[Step] = dataclasses.field(default_factory=list)
    warnings: list[str] = dataclasses.field(default_factory=list)

    def __bool__(self) -> bool:
        return self.holds

    def explain(self, format: _explanation.Form = "text") -> str:
        """The proof of the verdict: see `Certificate.explain`."""
        return self.certificate.explain(format)

    def _repr_html_(self) -> str:
        facts = [("identity", str(self.certificate.problem).rstrip())]
        facts += [(f"step {n + 1} {s.verdict}", s.equation) for n, s in enumerate(self.steps)]
        facts += [("remark", remark) for remark in self.remarks]
        if (example := self.counterexample) is not None:
            sides = {"left side": example.lhs, "right side": example.rhs}
            facts.append(("counterexample", _html.assignments(example.variables | sides)))
        facts.append(("digest", self.certificate.digest))
        return _html.facts(f"The identity {'holds' if self.holds else 'fails'}, verified", facts)


def identity(
    lhs: object,
    rhs: object = ...,
    *,
    shapes: Mapping[str, str] | None = None,
    symmetric: Iterable[object] = (),
    assume: object = (),
    dialect: Dialect = None,
    field: Field = None,
    method: Method = "auto",
    upper: Upper = "subspace",
    seed: int = 0,
    time_limit: float | None = None,
    factorization: Factorization = "modular",
    floats: Floats = None,
    threads: int | None = None,
    limits: Limits = None,
) -> Verdict:
    """Decides whether `lhs` equals `rhs` at all matrices at which both are defined.

    Each side is a string, an exact number, a SymPy matrix expression, or a SymPy expression in
    symbols, of which the commutative ones are scalars. Without `rhs`, `lhs` is a SymPy `Eq` or a
    whole text as `ncrank identity` reads it. Other keywords and exceptions are those of `solve`.

    Args:
        shapes: for names in strings, as in `{"H": "m x n", "s": "scalar"}`.
        symmetric: the matrices that are symmetric, as symbols or by name.
        assume: equations that the matrices satisfy, each a string, a pair of sides or an `Eq`.
        dialect: the language of the strings. The default is told from their content.

    Raises:
        Undecided: there is neither a proof nor a counterexample. The search for steps takes up to
            10 seconds, or `time_limit`.

    >>> identity("X*inv(X'*X)*X'", "I").remark
    'it holds when m = n'
    >>> identity("inv(inv(x) + inv(y))", "y*inv(x + y)*x").holds
    True
    >>> identity("inv(A)*B", "B*inv(A)", assume=["A*B = B*A"]).holds
    True
    >>> example = identity("x*y", "y*x").counterexample
    >>> example.lhs == example.rhs
    False
    """
    request = _options.request(method, upper, factorization, seed, time_limit, threads, limits)
    question = Question(_sides(lhs, rhs), shapes, symmetric, assume, floats)
    answer, printer = _native.identity(question.text(dialect, field), request), question.printer
    certificate, steps = Certificate(answer["checked"]), [Step(*step) for step in answer["steps"]]
    if printer is not None and certificate.rank == 0:
        answer["warnings"] += printer.caveats()
    for warning in answer["warnings"]:
        warn(warning)
    example = None
    if (found := answer["counterexample"]) is not None:
        variables = {name: [list(map(_number, row)) for row in rows] for name, rows in found[0]}
        sizes = dict(found[3])
        pairs = [] if printer is None else printer.substitutions(sizes, variables)
        example = Counterexample(variables, _values(found[1]), _values(found[2]), sizes, pairs)
    remark = next(iter(answer["remarks"]), None)
    notes = answer["remarks"], steps, answer["warnings"]
    return Verdict(certificate.rank == 0, example, certificate, remark, *notes)


def _sides(lhs: Any, rhs: Any) -> list[Any]:
    if rhs is not ...:
        return [lhs, rhs]
    if is_instance(lhs, "sympy", "Equality"):
        return list(lhs.args)
    if not isinstance(lhs, str):
        raise InputError("give two sides, a SymPy Eq, or a text with `=` in it")
    return [lhs]


def _number(text: str) -> int | Fraction:
    return Fraction(text) if "/" in text else int(text)


def _values(matrix: list[list[str]]) -> list[list[int | Fraction | str]]:
    return [[text if "log" in text else _number(text) for text in row] for row in matrix]
