"""The noncommutative rank of a matrix of linear forms, exactly and with a checked proof.

>>> import ncrank
>>> certificate = ncrank.solve([[0, "x", "y"], ["-x", 0, "z"], ["-y", "-z", 0]])
>>> certificate.rank
3
>>> ncrank.check(certificate.to_bytes()) == certificate
True
>>> ncrank.identity("inv(x*y)", "inv(y)*inv(x)").holds
True
"""

from . import _native
from ._certificate import Certificate, ShrunkSubspace, check
from ._derive import Derived, derive
from ._errors import Error, InputError, OverLimit, Rejected, TimeLimit, Undecided, Undefined
from ._identity import Counterexample, Step, Verdict, identity
from ._problem import Problem, pencil
from ._solve import solve
from ._stability import (
    Finiteness,
    Inequality,
    Polytope,
    Stability,
    Subrepresentation,
    brascamp_lieb,
    brascamp_lieb_polytope,
    quiver,
)

__version__: str = _native.VERSION

__all__ = [
    "Certificate",
    "Counterexample",
    "Derived",
    "Error",
    "Finiteness",
    "Inequality",
    "InputError",
    "OverLimit",
    "Polytope",
    "Problem",
    "Rejected",
    "ShrunkSubspace",
    "Stability",
    "Step",
    "Subrepresentation",
    "TimeLimit",
    "Undecided",
    "Undefined",
    "Verdict",
    "brascamp_lieb",
    "brascamp_lieb_polytope",
    "check",
    "derive",
    "identity",
    "pencil",
    "quiver",
    "solve",
]

# Tracebacks and pickles then use the public names, which outlast the layout of the package.
for _name in __all__:
    globals()[_name].__module__ = __name__
