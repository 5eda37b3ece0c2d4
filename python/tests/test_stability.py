"""Quivers and Brascamp-Lieb data, whose answers are known from their construction."""

import pickle
from fractions import Fraction

import numpy as np
import pytest
import scipy.sparse
import sympy

import ncrank

YOUNG = [[[1, 0]], [[0, 1]], [[1, -1]]]


@pytest.mark.parametrize("kind", [list, np.array, sympy.Matrix, scipy.sparse.csr_array])
def test_a_common_kernel_destabilizes(kind):
    maps = [[[1, 2], [2, 4]], [[3, 6], [0, 0]]]
    arrows = [(0, 1, kind(matrix)) for matrix in maps]
    answer = ncrank.quiver(np.array([2, 2]), arrows, [Fraction(1, 2), "-1/2"], filtration=True)
    assert not answer
    assert answer.destabilizing.bases == [[[2, -1]], []]
    assert answer.hn_type == [[1, 0], [1, 2]]
    assert [step.slope for step in answer.filtration] == [Fraction(1, 2), Fraction(-1, 6)]
    assert all(ncrank.check(proof) == proof for proof in answer.certificates.values())
    assert answer.svg.startswith("<svg")
    assert pickle.loads(pickle.dumps(answer)) == answer


def test_the_field_matters():
    answers = [ncrank.quiver([1, 1], [(0, 1, [[2]])], [1, -1], field=f) for f in ("Q", 2)]
    assert [answer.semistable for answer in answers] == [True, False]


def test_young():
    assert ncrank.brascamp_lieb(map(np.array, YOUNG), [Fraction(2, 3)] * 3)
    violated = ncrank.brascamp_lieb(YOUNG, ["3/2", "1/4", "1/4"]).violated
    assert violated == ncrank.Inequality(1, [0, 1, 1], [[0, 1]])
    assert not ncrank.brascamp_lieb(YOUNG, [1, 1, 1])
    polytope = ncrank.brascamp_lieb_polytope(YOUNG)
    assert polytope.vertices == [[0, 1, 1], [1, 0, 1], [1, 1, 0]]
    assert len(polytope.certificates) == 6


@pytest.mark.parametrize(
    ("arrow", "cause"),
    [
        ((0, 1, [[1, 2]]), "arrow 0, from 0 to 1: the matrix is 1 x 2"),
        ((0, 2, [[1]]), "2 vertices"),
        ((0, 1, [[0.5]]), "arrow 0: the float"),
        ((0, 1, 3), "expected a list"),
        ((0, 1), "source, target, matrix"),
    ],
)
def test_errors_name_the_arrow(arrow, cause):
    with pytest.raises(ncrank.InputError, match=cause):
        ncrank.quiver([1, 1], [arrow], [1, -1])
