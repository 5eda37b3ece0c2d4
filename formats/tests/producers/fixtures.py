"""Stores a sample of the files, for a test that needs none of the systems."""

import json
from collections import Counter
from itertools import groupby
from pathlib import Path

from matrices import TENTHS, WIDE, WIDE_FORMS
from ways import Case

FOLDER = Path(__file__).parent / "fixtures"
LONGEST = 900
# These look like other matrices, so they are always kept.
TRAPS = {
    ("singular", "print-wide-forms.txt"),
    ("octave", "save-tenths.txt"),
    ("octave", "save-sparse-skew.mat"),
    ("maxima", "display-form-row.txt"),
    ("gap", "view-special-gaussian.txt"),
    ("numpy", "savetxt-tenths.txt"),
    ("pandas", "side-skew.csv"),
}


def sample(cases: list[Case]) -> list[Case]:
    """One case for each way, spread over the matrices, then each hard matrix still unused."""
    chosen = []
    uses: Counter[str] = Counter()
    for _, group in groupby(cases, lambda case: case.way):
        case = min(group, key=lambda c: (len(c.text) > LONGEST, not c.matrix, uses[c.source.name]))
        chosen.append(case)
        uses[case.source.name] += 1
    for case in cases:
        hard = not case.matrix or case.source.prime or case.source in (TENTHS, WIDE, WIDE_FORMS)
        if hard and not uses[case.source.name] and len(case.text) <= LONGEST:
            chosen.append(case)
            uses[case.source.name] += 1
    return chosen + [c for c in cases if (c.system, c.name) in TRAPS and c not in chosen]


def records(case: Case) -> list[dict[str, object]]:
    """Where a message may ask for a flag, a second record requires that the flag works."""
    record: dict[str, object] = {"name": case.name, "text": case.text, "matrix": case.matrix}
    if not case.flags:
        return [record | {"causes": case.causes, "flags": []}]
    return [
        record | {"causes": [*case.causes, " ".join(case.flags)], "flags": []},
        record | {"causes": case.causes, "flags": case.flags},
    ]


def write(cases: list[Case]) -> None:
    FOLDER.mkdir(exist_ok=True)
    for system, group in groupby(cases, lambda case: case.system):
        rows = [record for case in sample(list(group)) for record in records(case)]
        lines = ",\n".join(json.dumps(row, ensure_ascii=False) for row in rows)
        (FOLDER / f"{system}.json").write_text(f"[\n{lines}\n]\n", encoding="utf-8")
