"""Proves or refutes an identity between noncommutative rational expressions."""

import dataclasses
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Any, final

from . import _explanation, _html
from ._certificate import Certificate
from ._entries import EntryWriter
from ._errors import InputError
from ._loaded import is_instance
from ._options import Factorization, Field, Floats, Limits, Method, Upper
from ._problem import Problem
from ._read import Reader
from ._solve import solve

if TYPE_CHECKING:
    from ._shaped import ShapedPrinter


@final
@dataclass(frozen=True)
class Counterexample:
    """Matrices for the `variables`, at which the two sides take the values `lhs` and `rhs`.

    A matrix is a list of rows. Over GF(p), the entries are meant modulo p. With shapes, `sizes`
    gives each dimension, and a scalar is a 1 x 1 matrix. For SymPy's matrix expressions,
    `side.subs(example.substitutions).doit()` is the value of a side.
    """

    variables: dict[str, list[list[int | Fraction]]]
    lhs: list[list[int | Fraction]]
    rhs: list[list[int | Fraction]]
    sizes: dict[str, int] = dataclasses.field(default_factory=dict)
    substitutions: list[tuple[Any, Any]] = dataclasses.field(default_factory=list)


@final
@dataclass(frozen=True)
class Verdict:
    """The result of `identity`. As a condition, it is true if the identity holds.

    `certificate` proves the verdict either way. `counterexample` is None if the identity holds, and
    also if every example tried has numbers of over a thousand digits. Then the sides differ at
    `certificate.witness`. `remark` says how the identity fares with other shapes, if that is known.
    """

    holds: bool
    counterexample: Counterexample | None
    certificate: Certificate
    remark: str | None = None

    def __bool__(self) -> bool:
        return self.holds

    def explain(self, format: _explanation.Form = "text") -> str:
        """The proof of the verdict: see `Certificate.explain`."""
        return self.certificate.explain(format)

    def _repr_html_(self) -> str:
        facts = [("identity", str(self.certificate.problem).rstrip())]
        if self.remark is not None:
            facts.append(("remark", self.remark))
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
    symbols made with `commutative=False`. Without `rhs`, `lhs` is a SymPy `Eq` or a whole text as
    `ncrank identity` reads it. The other keywords and exceptions are those of `solve`.

    Args:
        shapes: for names in strings, as in `{"H": "m x n", "s": "scalar"}`.
        symmetric: the matrices that are symmetric, as symbols or by name.

    Raises:
        Undecided: an identity with shapes has neither a proof nor a counterexample.

    >>> identity("X*inv(X'*X)*X'", "I").remark
    'it holds when m = n'
    >>> identity("inv(inv(x) + inv(y))", "y*inv(x + y)*x").holds
    True
    >>> example = identity("x*y", "y*x").counterexample
    >>> example.lhs == example.rhs
    False
    """
    reader = Reader.of(field, floats, limits)
    sides, printer = _write(_sides(lhs, rhs), floats)
    certificate = solve(
        Problem(reader.identity(_declarations(shapes or {}, symmetric, printer), sides)),
        method=method,
        upper=upper,
        seed=seed,
        time_limit=time_limit,
        factorization=factorization,
        threads=threads,
        limits=limits,
    )
    example = None
    if (found := certificate._checked.counterexample()) is not None:
        variables = {name: _numbers(matrix) for name, matrix in found[0]}
        sizes = dict(found[3])
        pairs = [] if printer is None else printer.substitutions(sizes, variables)
        example = Counterexample(variables, _numbers(found[1]), _numbers(found[2]), sizes, pairs)
    return Verdict(certificate.rank == 0, example, certificate, certificate._checked.remark())


def _sides(lhs: Any, rhs: Any) -> list[Any]:
    if rhs is not ...:
        return [lhs, rhs]
    if is_instance(lhs, "sympy", "Equality"):
        return list(lhs.args)
    if not isinstance(lhs, str):
        raise InputError("give two sides, a SymPy Eq, or a text with `=` in it")
    return [lhs]


def _write(sides: list[Any], floats: Floats) -> tuple[list[str], "ShapedPrinter | None"]:
    printer = None
    if any(_has_shapes(side) for side in sides):
        from ._shaped import ShapedPrinter

        printer = ShapedPrinter(floats)
    writer, texts = EntryWriter(floats, printer), []
    for name, side in zip(("left", "right"), sides, strict=False):
        try:
            text = writer.text(side)
        except InputError as error:
            raise InputError(f"the {name} side: {error}") from None
        # There are no rows here, so a side may span lines.
        texts.append(text if len(sides) == 1 else " ".join(text.splitlines()))
    writer.finish()
    if printer is not None:
        printer.require_independent()
    return texts, printer


def _has_shapes(side: Any) -> bool:
    if not is_instance(side, "sympy", "Basic"):
        return False
    import sympy

    # An entry of a MatrixSymbol is a variable of its own.
    entries = side.atoms(sympy.matrices.expressions.matexpr.MatrixElement)
    return bool(side.xreplace({entry: sympy.Dummy() for entry in entries}).has(sympy.MatrixExpr))


def _declarations(
    shapes: Mapping[str, str], symmetric: Iterable[object], printer: "ShapedPrinter | None"
) -> list[str]:
    declared = {} if printer is None else dict(printer.shapes)
    for name, shape in shapes.items():
        if declared.setdefault(str(name), shape) != shape:
            raise InputError(f"{name} is {declared[str(name)]} in SymPy, but {shape} in `shapes`")
    for matrix in [symmetric] if isinstance(symmetric, str) else symmetric:
        is_symbol = printer is not None and matrix in printer.symbols.values()
        name = printer.name(matrix) if printer is not None and is_symbol else str(matrix)
        declared[name] = declared.get(name, "").removesuffix(" symmetric") + " symmetric"
    return [" ".join(f"{name}: {shape}".split()) for name, shape in declared.items()]


def _numbers(matrix: list[list[str]]) -> list[list[int | Fraction]]:
    return [[Fraction(text) if "/" in text else int(text) for text in row] for row in matrix]
