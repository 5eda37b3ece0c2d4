"""Writes entries of every kind in the native notation."""

import re
from typing import TYPE_CHECKING, Any

from . import _numbers
from ._errors import InputError
from ._loaded import is_instance
from ._options import Floats

if TYPE_CHECKING:
    from ._sympy import Printer

# Before anything but a number, `**` may be NCAlgebra's product.
_POWER = re.compile(r"\*\*(?=[\s(-]*\d)")


class EntryWriter:
    """Serves one problem. Call `finish` after its last entry."""

    def __init__(self, floats: Floats, printer: "Printer | None" = None) -> None:
        self._floats = floats
        self._strings: list[str] = []
        self._printer = printer

    def string(self, text: str) -> str:
        self._strings.append(text)
        # A lone surrogate cannot reach Rust. As an escape, it is refused there with its place.
        return text.encode(errors="backslashreplace").decode()

    def text(self, entry: Any) -> str:
        if isinstance(entry, str):
            return _POWER.sub("^", self.string(entry))
        if type(entry) in (int, float) or not is_instance(entry, "sympy", "Basic"):
            return _numbers.text(_numbers.exact(entry, self._floats))
        if self._printer is None:
            from . import _sympy

            self._printer = _sympy.Printer(self._floats)
        try:
            return self._printer.text(entry)
        except RecursionError:
            raise InputError("the expression is nested too deeply; give it as a string") from None

    def finish(self) -> None:
        if self._printer is not None:
            words = re.findall(r"[^\W\d]\w*", " ".join(self._strings))
            self._printer.require_apart_from(set(words))
