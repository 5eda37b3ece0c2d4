import pytest
import sympy
from sympy import Matrix, Rational, Symbol

import ncrank
from ncrank import InputError, Problem
from oracle import SKEW

x, y, z = sympy.symbols("x y z")
a, b = sympy.symbols("a b", commutative=False)


def test_ordinary_symbols_serve_in_linear_entries():
    assert Problem(Matrix([[0, x, y], [-x, 0, z], [-y, -z, 0]])) == Problem(SKEW)
    unexpanded = sympy.Mul(Rational(-2, 3), x + 1, evaluate=False)
    assert Problem([[unexpanded, y / 2 - 3]]) == Problem("-2/3*x - 2/3, y/2 - 3")


@pytest.mark.parametrize("entry", [y * x, x / y, x * a, 1 + 2 * x * (y + 1), (x * y + 1) ** -1])
def test_commutative_products_are_refused_with_the_way_out(entry):
    with pytest.raises(InputError, match=r"entry \[0, 1\]: .*order.*commutative=False"):
        ncrank.solve(Matrix([[1, entry]]))


def test_noncommutative_products_keep_their_order():
    # The Schur complement is the last entry minus b*a.
    assert ncrank.solve(Matrix([[1, a], [b, b * a]])).rank == 1
    assert ncrank.solve(Matrix([[1, a], [b, a * b]])).rank == 2


@pytest.mark.parametrize(
    ("expression", "text"),
    [
        (-3 * b * a**2 * b / 2, "-3/2*b*a*a*b"),
        (b / a, "b*inv(a)"),
        (a**-2 * b, "inv(a)*inv(a)*b"),
        ((a * b) ** 2, "a*b*a*b"),
        ((1 - b * a) ** -1 * b, "b*inv(1 - a*b)"),
        (x**2 + 1 / x, "x*x + inv(x)"),
    ],
)
def test_powers_and_inverses(expression, text):
    assert ncrank.identity(expression, text).holds


@pytest.mark.parametrize(
    "entry",
    [sympy.sqrt(2), sympy.I * x, sympy.pi, sympy.sin(x), x**y, sympy.oo, sympy.nan, sympy.true],
)
def test_other_expressions_are_refused(entry):
    with pytest.raises(InputError, match=r"entry \[0, 0\]: .* is not made of"):
        Problem([[entry]])


def test_matrix_symbols():
    block = sympy.MatrixSymbol("A", 1, 2)
    assert Problem(block.as_explicit()).variables == ("A_0_0", "A_0_1")
    with pytest.raises(InputError, match="as_explicit"):
        Problem(block)
    with pytest.raises(InputError, match="commutative=False"):
        ncrank.solve([[block]])


def test_names():
    symbols = [Symbol("x_{1}"), Symbol("y__2"), Symbol("λ"), Symbol("p + q"), sympy.Dummy("d")]
    assert Problem([symbols]).variables == ("d", "p_q", "x_1", "y__2", "λ")
    assert Problem([[x, "x"]]).variables == ("x",)
    for name in ("inv", "1x", "{}", "ж"):
        with pytest.raises(InputError, match="needs another name"):
            Problem([[Symbol(name)]])


@pytest.mark.parametrize(
    "pair",
    [
        (Symbol("x_{1}"), Symbol("x_1")),
        (Symbol("x_{1}"), "2x_1"),
        (Symbol("x'"), x),
        (Symbol("x", positive=True), x),
        (sympy.Dummy("x"), sympy.Dummy("x")),
        (sympy.IndexedBase("c")[1], sympy.IndexedBase("c")[-1]),
    ],
)
def test_different_symbols_never_merge(pair):
    for first, second in (pair, pair[::-1]):
        with pytest.raises(InputError, match="rename one"):
            Problem([[first, second]])
        with pytest.raises(InputError, match="rename one"):
            ncrank.identity(first, second)
