"""The witness as a mapping that stores only nonzeros, as most variables may be zero."""

from bisect import bisect_left
from collections.abc import Iterator, Mapping
from fractions import Fraction
from itertools import accumulate

_VARIABLES_SHOWN = 12


class Witness(Mapping[str, list[list[int | Fraction]]]):
    def __init__(
        self,
        names: tuple[str, ...],
        size: int,
        shapes: list[tuple[int, int]],
        rows: dict[int, dict[int, int | Fraction]],
    ) -> None:
        """`rows` holds the nonzero rows of all matrices, stacked in the order of `names`.

        Without `shapes`, every matrix is square and has this `size`.
        """
        self._names, self._size, self._shapes, self._rows = names, size, shapes, rows
        self._starts = [0, *accumulate(height for height, _ in shapes)]

    def __getitem__(self, name: object) -> list[list[int | Fraction]]:
        # Sorting by UTF-8 bytes and by code points is the same.
        index = bisect_left(self._names, str(name))
        if self._names[index : index + 1] != (str(name),):
            raise KeyError(name)
        start, height, width = index * self._size, self._size, self._size
        if self._shapes:
            start, (height, width) = self._starts[index], self._shapes[index]
        rows = (self._rows.get(start + row, {}) for row in range(height))
        return [[row.get(col, 0) for col in range(width)] for row in rows]

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    def __repr__(self) -> str:
        if len(self) <= _VARIABLES_SHOWN:
            return repr(dict(self))
        if self._shapes:
            return f"<witness of {len(self)} matrices>"
        return f"<witness of {len(self)} matrices of size {self._size} x {self._size}>"
