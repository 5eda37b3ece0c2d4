"""Proves or refutes an identity between noncommutative rational expressions."""

import dataclasses
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Any, final

from . import _explanation, _html, _native, _options
from ._certificate import Certificate
from ._entries import EntryWriter
from ._errors import InputError
from ._loaded import is_instance
from ._options import Dialect, Factorization, Field, Floats, Limits, Method, Upper
from ._warn import warn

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
        dialect: the language of the strings. The default is told from their content.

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
    _options.require_floats(floats)
    request = _options.request(method, upper, factorization, seed, time_limit, threads, limits)
    objects = _sides(lhs, rhs)
    sides, printer = _write(objects, floats, symmetric := _listed(symmetric))
    given = _declarations(shapes or {}, symmetric, printer)
    # The names of SymPy's symbols are never products, nor the identity matrix.
    is_strict = not given and not any(isinstance(side, str) for side in objects)
    text = {"given": given, "sides": sides, "is_strict": is_strict, "dialect": dialect}
    answer = _native.identity(text | {"field": _options.field_name(field)}, request)
    for warning in answer["warnings"]:
        warn(warning)
    example = None
    if (found := answer["counterexample"]) is not None:
        variables = {name: _numbers(matrix) for name, matrix in found[0]}
        sizes = dict(found[3])
        pairs = [] if printer is None else printer.substitutions(sizes, variables)
        example = Counterexample(variables, _numbers(found[1]), _numbers(found[2]), sizes, pairs)
    certificate, steps = Certificate(answer["checked"]), [Step(*step) for step in answer["steps"]]
    remark = next(iter(answer["remarks"]), None)
    notes = answer["remarks"], steps, answer["warnings"]
    return Verdict(certificate.rank == 0, example, certificate, remark, *notes)


def _listed(symmetric: Iterable[object]) -> list[object]:
    return [symmetric] if isinstance(symmetric, str) else list(symmetric)


def _sides(lhs: Any, rhs: Any) -> list[Any]:
    if rhs is not ...:
        return [lhs, rhs]
    if is_instance(lhs, "sympy", "Equality"):
        return list(lhs.args)
    if not isinstance(lhs, str):
        raise InputError("give two sides, a SymPy Eq, or a text with `=` in it")
    return [lhs]


def _write(
    sides: list[Any], floats: Floats, symmetric: list[object]
) -> tuple[list[str], "ShapedPrinter | None"]:
    printer = None
    if objects := [side for side in sides if is_instance(side, "sympy", "Basic")]:
        from ._shaped import ShapedPrinter, needs_declarations

        if needs_declarations(objects) or symmetric or any(isinstance(s, str) for s in sides):
            printer = ShapedPrinter(floats, objects, has_symmetric=bool(symmetric))
    writer, texts = EntryWriter(floats, printer), []
    for name, side in zip(("left", "right"), sides, strict=False):
        try:
            text = writer.string(side) if isinstance(side, str) else writer.text(side)
        except InputError as error:
            raise InputError(f"the {name} side: {error}") from None
        # There are no rows here, so a side may span lines.
        texts.append(text if len(sides) == 1 else " ".join(text.splitlines()))
    writer.finish()
    if printer is not None:
        printer.require_independent()
    return texts, printer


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


def _numbers(matrix: list[list[str]]) -> list[list[int | Fraction]]:
    return [[Fraction(text) if "/" in text else int(text) for text in row] for row in matrix]
