"""Identities with shapes. SymPy evaluates each counterexample."""

import pickle

import pytest
import sympy
from sympy import BlockMatrix, Identity, MatrixSymbol, ZeroMatrix

import ncrank

m, n, s, t = sympy.symbols("m n s t")
A, D, P = MatrixSymbol("A", n, n), MatrixSymbol("D", m, m), MatrixSymbol("P", n, n)
H, R = MatrixSymbol("H", m, n), MatrixSymbol("R", m, m)
u, v = MatrixSymbol("u", n, 1), MatrixSymbol("v", n, 1)
GAIN = P * H.T * (H * P * H.T + R).I
TRIANGULAR = BlockMatrix([[D, H], [ZeroMatrix(n, m), A]])
DIAGONAL = BlockMatrix([[D.I, ZeroMatrix(m, n)], [ZeroMatrix(n, m), A.I]])


@pytest.mark.parametrize(
    ("lhs", "rhs"),
    [
        ((Identity(n) - GAIN * H) * P, (P.I + H.T * R.I * H).I),
        ((H.T * H + s * Identity(n)).I * H.T, H.T * (H * H.T + s * Identity(m)).I),
        ((A + u * v.T).I, A.I - A.I * u * (Identity(1) + v.T * A.I * u).I * v.T * A.I),
        (TRIANGULAR.I, BlockMatrix([[D.I, -D.I * H * A.I], [ZeroMatrix(n, m), A.I]])),
        ((A / s + P).I, s * (A + s * P).I),
        (TRIANGULAR * (TRIANGULAR + Identity(m + n)), TRIANGULAR**2 + TRIANGULAR),
    ],
)
def test_textbook_identities_hold(lhs, rhs):
    assert ncrank.identity(lhs, rhs).holds


@pytest.mark.parametrize(
    ("lhs", "rhs"),
    [
        ((H.T * R.I * H).I * H.T * R.I, (H.T * H).I * H.T),
        ((H.T * H + s * Identity(n)).I * H.T, H.T * (H * H.T + t * Identity(m)).I),
        (H * (H.T * H).I * H.T, Identity(m)),
        (u * v.T, v * u.T),
        (A * P, P * A),
        (TRIANGULAR.I, DIAGONAL),
    ],
)
def test_a_counterexample_can_be_substituted(lhs, rhs):
    example = ncrank.identity(sympy.Eq(lhs, rhs, evaluate=False)).counterexample
    values = [side.subs(example.substitutions).doit().as_explicit() for side in (lhs, rhs)]
    assert values == [sympy.Matrix(example.lhs), sympy.Matrix(example.rhs)]
    assert values[0] != values[1]


def test_symmetry_is_assumed_only_if_said():
    assert not ncrank.identity((H * P * H.T).T.doit(), H * P * H.T)
    assert ncrank.identity((H * P * H.T).T.doit(), H * P * H.T, symmetric=[P])
    assert ncrank.identity("(H @ P @ H.T).T", "H @ P @ H.T", symmetric="P")


def test_strings_and_symbols_state_the_same():
    verdict = ncrank.identity(H * (H.T * H).I * H.T, Identity(m))
    same = ncrank.identity("H*inv(H'*H)*H'", "I", shapes={"H": "m x n"})
    whole = ncrank.identity("H: m x n\nH*inv(H'*H)*H' = I")
    assert verdict.certificate.digest == same.certificate.digest == whole.certificate.digest
    assert verdict.counterexample.sizes == {"m": 2, "n": 1}
    assert pickle.loads(pickle.dumps(verdict)) == verdict
    witness = sympy.Matrix(verdict.certificate.witness["H"])
    assert witness * (witness.T * witness).inv() * witness.T != sympy.eye(witness.rows)


@pytest.mark.parametrize(
    ("lhs", "rhs", "cause"),
    [
        (sympy.HadamardProduct(A, P), P, "HadamardProduct"),
        (sympy.exp(sympy.Trace(A)) * P, P, "exp"),
        (A ** sympy.Rational(1, 2), A, "whole powers"),
        (MatrixSymbol("B", 3, 3), 0, "all sizes"),
        (s**t * A, A, "whole numbers and dimensions"),
        (H, A, "m x n and n x n"),
    ],
)
def test_refusals_name_their_cause(lhs, rhs, cause):
    with pytest.raises(ncrank.InputError, match=cause):
        ncrank.identity(lhs, rhs)


def test_no_verdict_is_guessed():
    # No real matrix satisfies this, so there is no counterexample, and a proof would be empty.
    with pytest.raises(ncrank.Undecided):
        ncrank.identity(A, P, assume=[(A.T * A, -Identity(n))], time_limit=5)
