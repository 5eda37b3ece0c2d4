"""Semistability of quiver representations, and Brascamp-Lieb data."""

import json
from collections.abc import Iterable
from dataclasses import dataclass
from dataclasses import field as attribute
from decimal import Decimal
from fractions import Fraction
from typing import Any, final

from . import _native, _numbers, _options
from ._certificate import Certificate
from ._errors import InputError
from ._options import Factorization, Field, Floats, Limits, Method
from ._warn import warn


@final
@dataclass(frozen=True)
class Subrepresentation:
    """For each vertex, the dimension and a list of integer vectors that is a basis.

    For a step of a filtration, `slope` is that of its factor.
    """

    dims: list[int]
    slope: Fraction
    bases: list[list[list[int]]]


@final
@dataclass(frozen=True)
class Stability:
    """The result of `quiver`. As a condition, it is true if the representation is semistable.

    `hn_type` has the dimensions of the factors by falling slope, and `filtration` the steps from
    the smallest to the whole. These and the picture `svg` are None unless they were asked for.
    """

    semistable: bool
    slope: Fraction | None
    destabilizing: Subrepresentation | None
    hn_type: list[list[int]] | None
    filtration: list[Subrepresentation] | None
    certificates: dict[str, Certificate]
    svg: str | None = attribute(repr=False)
    _text: str = attribute(repr=False)

    def __bool__(self) -> bool:
        return self.semistable

    def __str__(self) -> str:
        return self._text

    def _repr_svg_(self) -> str | None:
        return self.svg


@final
@dataclass(frozen=True)
class Inequality:
    """The sum of `images[j] * p[j]` is at least `dimension`, for the subspace with this `basis`."""

    dimension: int
    images: list[int]
    basis: list[list[int]]


@final
@dataclass(frozen=True)
class Finiteness:
    """The result of `brascamp_lieb`. As a condition, it is true if the constant is finite.

    `violated` is None if it is finite, and also if the exponents fail the scaling condition.
    """

    finite: bool
    violated: Inequality | None
    certificates: dict[str, Certificate]
    _text: str = attribute(repr=False)

    def __bool__(self) -> bool:
        return self.finite

    def __str__(self) -> str:
        return self._text


@final
@dataclass(frozen=True)
class Polytope:
    """The nonnegative exponents that meet the scaling condition and the `inequalities`."""

    vertices: list[list[Fraction]]
    inequalities: list[Inequality]
    certificates: dict[str, Certificate]
    _text: str = attribute(repr=False)

    def __str__(self) -> str:
        return self._text


def quiver(
    dims: Iterable[int],
    arrows: Iterable[tuple[int, int, Any]],
    theta: Iterable[object],
    kappa: Iterable[object] | None = None,
    *,
    filtration: bool = False,
    field: Field = None,
    method: Method = "auto",
    seed: int = 0,
    time_limit: float | None = None,
    factorization: Factorization = "modular",
    floats: Floats = None,
    threads: int | None = None,
    limits: Limits = None,
) -> Stability:
    """Decides whether no subrepresentation has a higher slope theta / kappa than the whole.

    Each arrow is `(source, target, matrix)`, with vertices counted from 0. The matrix has
    `dims[target]` rows, and is a NumPy array, a SymPy or SciPy matrix, or a list of rows. `kappa`
    is all 1 by default. The other keywords and the exceptions are those of `solve`.

    >>> quiver([1, 1], [(0, 1, [[0]])], [1, -1], filtration=True).hn_type
    [[1, 0], [0, 1]]
    """
    content = {
        "field": _options.field_name(field) or "Q",
        "dims": [_options.whole("a dimension", dim) for dim in dims],
        "arrows": [_arrow(number, arrow, floats) for number, arrow in enumerate(arrows)],
        "theta": _exact("theta", theta, floats),
        "kappa": None if kappa is None else _exact("kappa", kappa, floats),
    }
    request = _options.request(method, "subspace", factorization, seed, time_limit, threads, limits)
    question = "filtration" if filtration else "quiver"
    said, text, svg, certificates = _decide(question, content, request)
    return Stability(
        said["semistable"],
        None if said["slope"] is None else Fraction(said["slope"]),
        _subrepresentation(said["destabilizing"]) if "destabilizing" in said else None,
        said.get("hn_type"),
        list(map(_subrepresentation, said["filtration"])) if filtration else None,
        certificates,
        svg,
        text,
    )


def brascamp_lieb(
    maps: Iterable[Any],
    exponents: Iterable[object],
    *,
    method: Method = "auto",
    seed: int = 0,
    time_limit: float | None = None,
    factorization: Factorization = "modular",
    floats: Floats = None,
    threads: int | None = None,
    limits: Limits = None,
) -> Finiteness:
    """Decides whether the Brascamp-Lieb constant of these maps and exponents is finite.

    The maps are matrices as for `quiver`. An exponent is an exact number, or a string as "2/3".

    >>> brascamp_lieb([[[1, 0]], [[0, 1]], [[1, -1]]], ["2/3"] * 3).finite
    True
    """
    content = {"maps": _maps(maps, floats), "exponents": _exact("exponents", exponents, floats)}
    request = _options.request(method, "subspace", factorization, seed, time_limit, threads, limits)
    said, text, _, certificates = _decide("datum", content, request)
    violated = _inequality(said["violated"]) if "violated" in said else None
    return Finiteness(said["finite"], violated, certificates, text)


def brascamp_lieb_polytope(
    maps: Iterable[Any],
    *,
    method: Method = "auto",
    seed: int = 0,
    time_limit: float | None = None,
    factorization: Factorization = "modular",
    floats: Floats = None,
    threads: int | None = None,
    limits: Limits = None,
) -> Polytope:
    """Finds all exponents for which the Brascamp-Lieb constant of these maps is finite.

    >>> len(brascamp_lieb_polytope([[[1, 0]], [[0, 1]], [[1, -1]]]).vertices)
    3
    """
    request = _options.request(method, "subspace", factorization, seed, time_limit, threads, limits)
    said, text, _, certificates = _decide("datum", {"maps": _maps(maps, floats)}, request)
    vertices = [list(map(Fraction, vertex)) for vertex in said["vertices"]]
    return Polytope(vertices, list(map(_inequality, said["inequalities"])), certificates, text)


def _decide(
    question: str, content: object, request: dict[str, object]
) -> tuple[dict[str, Any], str, str | None, dict[str, Certificate]]:
    said, text, svg, proofs, warnings = _native.decide(question, json.dumps(content), request)
    for warning in warnings:
        warn(warning)
    certificates = {label: Certificate(checked) for label, checked in proofs}
    return json.loads(said), text.rstrip(), svg, certificates


def _exact(subject: str, values: Any, floats: Floats, depth: int = 1) -> Any:
    """Lists so deep, with each number as text."""
    _options.require_floats(floats)
    if depth == 0:
        try:
            return (
                values if isinstance(values, str) else _numbers.text(_numbers.exact(values, floats))
            )
        except InputError as error:
            raise InputError(f"{subject}: {error}") from None
    if hasattr(values, "toarray"):
        values = values.toarray()
    # A SymPy matrix is not iterated by rows, and the rows of a np.matrix are matrices again.
    if depth == 2 and hasattr(values, "tolist"):
        values = values.A if hasattr(values, "A") else values
        values = values if hasattr(values, "dtype") else values.tolist()
    if isinstance(values, str) or not (isinstance(values, Iterable) or hasattr(values, "tolist")):
        raise InputError(f"{subject}: expected a list, found {values!r}")
    return [_exact(subject, value, floats, depth - 1) for value in values]


def _arrow(number: int, arrow: Any, floats: Floats) -> dict[str, object]:
    if not isinstance(arrow, tuple | list) or len(arrow) != 3:
        raise InputError(f"arrow {number}: expected (source, target, matrix)")
    source, target = (_options.whole(f"a vertex of arrow {number}", end) for end in arrow[:2])
    return {"from": source, "to": target, "matrix": _exact(f"arrow {number}", arrow[2], floats, 2)}


def _maps(maps: Iterable[Any], floats: Floats) -> list[Any]:
    return [_exact(f"map {number}", matrix, floats, 2) for number, matrix in enumerate(maps, 1)]


def _vectors(basis: list[list[str]]) -> list[list[int]]:
    # Unlike int, Decimal reads any number of digits.
    return [[int(Decimal(entry)) for entry in vector] for vector in basis]


def _subrepresentation(said: dict[str, Any]) -> Subrepresentation:
    bases = list(map(_vectors, said["bases"]))
    return Subrepresentation(said["dims"], Fraction(said["slope"]), bases)


def _inequality(said: dict[str, Any]) -> Inequality:
    return Inequality(said["dimension"], said["images"], _vectors(said.get("basis", [])))
