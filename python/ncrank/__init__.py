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
from ._errors import Error, InputError, OverLimit, Rejected, TimeLimit, Undecided, Undefined
from ._identity import Counterexample, Verdict, identity
from ._problem import Problem, pencil
from ._solve import solve

__version__: str = _native.VERSION

__all__ = [
    "Certificate",
    "Counterexample",
    "Error",
    "InputError",
    "OverLimit",
    "Problem",
    "Rejected",
    "ShrunkSubspace",
    "TimeLimit",
    "Undecided",
    "Undefined",
    "Verdict",
    "check",
    "identity",
    "pencil",
    "solve",
]

# Tracebacks and pickles then use the public names, which outlast the layout of the package.
for _name in __all__:
    globals()[_name].__module__ = __name__
