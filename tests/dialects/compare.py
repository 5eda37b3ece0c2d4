"""Has the real systems run random scripts, and requires that ncrank's verdict is theirs.

    compare.py [--count N] [--seed N] numpy sympy octave julia r

One side of each comparison is spelt carefully. The other is the same expression with any spellings,
and with brackets left out at random, so that only the system knows whether the two are equal.
"""

import argparse
import json
import random
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

from systems import SYSTEMS, System

BINARY = ("sum", "difference", "product", "left", "right")


def sides(system: System, dice: random.Random, depth: int) -> tuple[str, str]:
    """One expression, spelt carefully and carelessly."""
    if depth == 0:
        return (name := dice.choice("ABC")), name
    operation = dice.choice([*system.spellings, "product"])
    depths = [depth - 1, dice.randrange(depth)][: 1 + (operation in BINARY)]
    dice.shuffle(depths)
    operands = [sides(system, dice, inner) for inner in depths]
    spellings = system.spellings[operation]
    careful = spellings[0].format(*(f"({text})" for text, _ in operands))
    bare = (text if len(text) == 1 or dice.random() < 0.4 else f"({text})" for _, text in operands)
    return careful, dice.choice(spellings).format(*bare)


def truths(system: System, comparisons: list[str], folder: Path) -> list[str]:
    quoted = (json.dumps(text, ensure_ascii=False)[1:-1] for text in comparisons)
    script = folder / f"trials.{system.ending}"
    script.write_text("\n".join([system.prelude, *map(system.trial.format, quoted), ""]))
    done = subprocess.run([*system.command, script], capture_output=True, text=True, check=True)
    return done.stdout.split()


def verdict(text: str, flags: list[str]) -> tuple[str, str]:
    line = ["ncrank", "identity", "-", "--json", "-o", "/dev/null", *flags]
    done = subprocess.run(line, input=text, capture_output=True, text=True, check=False)
    said = json.loads(done.stdout)
    return said.get("verdict", "refused"), said.get("reason", "")


def disagreements(name: str, count: int, seed: int, show_refusals: bool) -> int:
    system, dice, tally = SYSTEMS[name], random.Random(seed), Counter[str]()
    comparisons = [
        system.comparison.format(*sides(system, dice, dice.randint(1, 3))) for _ in range(count)
    ]
    with tempfile.TemporaryDirectory() as folder:
        answers = truths(system, comparisons, Path(folder))
    for index, (comparison, truth) in enumerate(zip(comparisons, answers, strict=True)):
        flags = ["--dialect", system.dialect] if index % 2 else []
        ours, reason = verdict(f"{system.prelude}\n{comparison}\n", flags)
        is_wrong = (truth, ours) in (("true", "fails"), ("false", "holds"))
        tally["wrong" if is_wrong else "invalid" if truth == "error" else ours] += 1
        if is_wrong or show_refusals and reason and truth != "error":
            print(f"{name}: {comparison} is {truth}; ncrank {flags}: {ours} {reason}")
    print(f"{name}: {dict(sorted(tally.items()))}")
    # A reader that refused everything would agree with every system.
    return tally["wrong"] + (tally["holds"] + tally["fails"] < count // 3)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=150)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--show-refusals", action="store_true")
    parser.add_argument("systems", nargs="+", choices=list(SYSTEMS))
    given = parser.parse_args()
    faults = [
        disagreements(name, given.count, given.seed, given.show_refusals) for name in given.systems
    ]
    return int(any(faults))


if __name__ == "__main__":
    sys.exit(main())
