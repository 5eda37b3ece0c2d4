"""The commands `ncrank` and `ncrank-check`, which are the Rust programs."""

import signal
import sys
from collections.abc import Callable

from . import _native


def solver() -> int:
    return _run(_native.run_solver, "ncrank")


def checker() -> int:
    return _run(_native.run_checker, "ncrank-check")


def _run(program: Callable[[list[str]], int], name: str) -> int:
    # Python's own handler would answer Ctrl-C only after the program has ended.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return program([name, *sys.argv[1:]])
