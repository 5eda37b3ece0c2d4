"""From whatever the caller has to a statement."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, replace
from fractions import Fraction
from pathlib import Path
from typing import Any

from . import _native, _numbers, _options
from ._entries import EntryWriter
from ._errors import InputError
from ._tables import Table, table
from ._warn import warn


@dataclass(frozen=True)
class Layout:
    """What the caller has said about a text."""

    format: str | None = None
    labels: str | None = None
    pattern: str = "values"
    path: str | None = None


@dataclass(frozen=True)
class Reader:
    """The options that every way of reading takes, once they are found valid."""

    field: str | None
    floats: _options.Floats
    limits: list[tuple[str, int]]

    @staticmethod
    def of(field: _options.Field, floats: _options.Floats, limits: _options.Limits) -> "Reader":
        _options.require_floats(floats)
        return Reader(_options.field_name(field), floats, _options.limit_changes(limits))

    def matrix(self, matrix: Any, layout: Layout) -> _native.Statement:
        if isinstance(matrix, os.PathLike):
            try:
                return self._content(
                    Path(matrix).read_bytes(), replace(layout, path=os.fsdecode(matrix))
                )
            except InputError as error:
                raise _extended(f"{os.fspath(matrix)}: {error}", error) from None
        if isinstance(matrix, str):
            return self._text(matrix, layout)
        if isinstance(matrix, bytes | bytearray | memoryview):
            return self._content(bytes(matrix), layout)
        if layout.format is not None or layout.labels is not None:
            raise InputError("format and labels apply only to text and files")
        if layout.pattern == "values":
            return self._entries(table(matrix))
        # A pattern is judged on the exact entries, so the field comes in afterwards.
        values = replace(self, field=None)._entries(table(matrix))
        text, native = values.text().encode(), asdict(replace(layout, format="native"))
        return _native.read_text(text, native, self.field, self.limits)[0]

    def pencil(self, matrices: Sequence[Any]) -> _native.Statement:
        if not matrices:
            raise InputError("a pencil needs at least the matrix A0")
        first = _coefficient_table(0, matrices[0])

        def coefficients() -> Iterator[tuple[int, int, int, int | Fraction]]:
            for index, matrix in enumerate(matrices):
                shape, entries = _coefficient_table(index, matrix) if index else first
                if shape != first.shape:
                    raise InputError(f"A{index} has the shape {shape}, but A0 has {first.shape}")
                for row, col, value in entries:
                    try:
                        number = _numbers.exact(value, self.floats)
                    except InputError as error:
                        raise InputError(f"A{index}: entry [{row}, {col}]: {error}") from None
                    if number:
                        yield index, row, col, number

        return _native.read_pencil(first.shape, coefficients(), self.field, self.limits)

    def _entries(self, matrix: Table) -> _native.Statement:
        writer, texts, strings = EntryWriter(self.floats), [], []
        for row, col, value in matrix.entries:
            if isinstance(value, str):
                strings.append(value.strip())
            if type(value) is int and value == 0:
                continue
            try:
                texts.append((row, col, writer.text(value)))
            except InputError as error:
                raise InputError(f"entry [{row}, {col}]: {error}") from None
        writer.finish()
        statement, remarks = _native.read_entries(matrix.shape, texts, self.field, self.limits)
        height, width = matrix.shape
        # Only strings can have come from a file, with its header and its index.
        if len(strings) == height * width:
            rows = [strings[start : start + width] for start in range(0, len(strings), width)]
            remarks += _native.doubts_about_cells(rows)
        return _warned(statement, remarks)

    def _text(self, text: str, layout: Layout) -> _native.Statement:
        try:
            return self._content(text.encode(errors="surrogatepass"), layout)
        except InputError as error:
            if not os.path.isfile(text):
                raise
            hint = f"a string is the matrix itself, so for the file pass pathlib.Path({text!r})"
            raise _extended(f"{error}; {hint}", error) from None

    def _content(self, content: bytes, layout: Layout) -> _native.Statement:
        return _warned(*_native.read_text(content, asdict(layout), self.field, self.limits))


def _warned(statement: _native.Statement, remarks: list[str]) -> _native.Statement:
    for remark in remarks:
        warn(remark)
    return statement


def _coefficient_table(index: int, matrix: Any) -> Table:
    try:
        return table(matrix)
    except InputError as error:
        raise InputError(f"A{index}: {error}") from None


def _extended(message: str, error: InputError) -> InputError:
    return InputError(message, error.line, error.column)
