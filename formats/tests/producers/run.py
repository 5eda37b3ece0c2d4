"""Has real systems write known matrices, and checks what ncrank reads from their files.

Needs Macaulay2, Singular, Octave, Maxima, GAP and PARI/GP (in Debian: macaulay2 singular octave
maxima maxima-share gap-core pari-gp), and sympy, numpy, scipy, pandas, jinja2 and tabulate.
"""

import argparse
import sys
import tempfile
import textwrap
from collections import Counter
from pathlib import Path

import fixtures
import gap
import macaulay2
import maxima
import octave
import pari
import pythons
import singular
from judge import Verdict, judge
from ways import Case

SYSTEMS = (
    macaulay2.SCRIPT,
    macaulay2.SESSION,
    singular.SYSTEM,
    octave.SYSTEM,
    maxima.SCRIPT,
    maxima.SESSION,
    gap.SYSTEM,
    pari.SYSTEM,
    pythons.SYMPY,
    pythons.NUMPY,
    pythons.SCIPY,
    pythons.PANDAS,
)
RELEASE = Path(__file__).resolve().parents[3] / "target" / "release" / "ncrank"


def check(ncrank: Path, cases: list[Case], folder: Path) -> Counter[Verdict]:
    counts: Counter[Verdict] = Counter()
    for case in cases:
        path = folder / case.system / case.name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(case.text, encoding="utf-8")
        result = judge(ncrank, case, path)
        counts[result.verdict] += 1
        if result.verdict.failed:
            print(f"{case.system}/{case.name}: {result.verdict.value}")
            head = "\n".join(line[:200] for line in result.output.splitlines()[:8])
            print(textwrap.indent(head, "    "))
    return counts


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--ncrank", type=Path, default=RELEASE, help="the program to test")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="leave the files in this folder")
    parser.add_argument("--fixtures", action="store_true", help="rewrite the stored sample")
    options = parser.parse_args()
    if not options.ncrank.is_file():
        parser.error(f"{options.ncrank} is missing: run `cargo build --release`, or give --ncrank")

    cases = [case for system in SYSTEMS for case in system.produce()]
    if options.fixtures:
        fixtures.write(cases)
    with tempfile.TemporaryDirectory() as temporary:
        counts = check(options.ncrank.resolve(), cases, options.keep or Path(temporary))
    print(f"\n{len(cases):5} files")
    for verdict in Verdict:
        print(f"{counts[verdict]:5} {verdict.value}")
    return int(any(verdict.failed for verdict in counts))


if __name__ == "__main__":
    sys.exit(main())
