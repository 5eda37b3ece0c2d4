"""Times the release programs as whole processes, and prints the tables of the docs."""

import argparse
import json
import re
import shlex
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

import flint  # type: ignore[import-not-found, import-untyped, unused-ignore]
import numpy as np
from families import Problem, make, permuted, renamed, transposed
from identities import identity_cases
from quivers import quiver_cases

ROOT = Path(__file__).resolve().parent.parent
RELEASE = ROOT / "target/release"

# The family, its size, and the budget for solving and checking, in FLINT's time.
BUDGETS = [
    ("dense", 1000, 0.7),
    ("skew", 1001, 1.0),
    ("koszul", 5, 0.4),
    ("hidden", 200, 0.7),
    ("hidden", 400, 4.0),
    ("gap", 200, 1.0),
    ("chain", 2001, 0.2),
    ("edmonds", 200_000, 2.0),
    ("tutte", 100_000, 2.0),
    ("grid", 200, 3.0),
    ("corank1", 1000, 3.0),
    ("mersenne", 1000, 2.5),
    ("sylvester", 500, 4.0),
    ("kinetics", 30_000, 4.0),
    ("control", 30_000, 4.0),
    ("homology", 150, 4.0),
    ("tensor", 30_000, 4.0),
]
# These are timed again after changes that leave the rank as it is.
SPARSE = [("chain", 2001), ("koszul", 5), ("grid", 100), ("tutte", 20_000)]
SPARSE += [(family, size) for family, size, _ in BUDGETS[-5:]]


@dataclass
class Run:
    seconds: float
    megabytes: float
    output: str
    log: str


@dataclass
class Proof:
    solve: Run
    check: Run
    kilobytes: float


def run(*command: object) -> Run:
    start = time.perf_counter()
    words = ["/usr/bin/time", "-f", "%M", *map(str, command)]
    done = subprocess.run(words, capture_output=True, text=True, check=True, cwd=ROOT)
    seconds = time.perf_counter() - start
    return Run(seconds, int(done.stderr.split()[-1]) / 1000, done.stdout, done.stderr)


def median_run(repeats: int, *command: object) -> Run:
    return sorted((run(*command) for _ in range(repeats)), key=lambda r: r.seconds)[repeats // 2]


def prove(family: str, size: int, seed: int, *flags: str, repeats: int = 3) -> Proof:
    return prove_problem(make(family, size, seed), *flags, repeats=repeats)


def prove_problem(problem: Problem, *flags: str, repeats: int) -> Proof:
    with tempfile.TemporaryDirectory() as folder:
        source, proof = Path(folder, "matrix.ncm"), Path(folder, "proof.cbor")
        source.write_text(problem.text)
        solver = [RELEASE / "ncrank", "solve", source, "-o", proof, "--no-check", "--force"]
        solve = median_run(repeats, *solver, *flags)
        checker = [RELEASE / "ncrank-check", proof, "--json", "--limit", f"work={10**15}"]
        check = median_run(repeats, *checker)
        if json.loads(check.output)["ncrank"] != problem.rank:
            raise SystemExit(f"{check.output} does not have the rank {problem.rank}")
        return Proof(solve, check, proof.stat().st_size / 1000)


def table(head: str, rows: Iterable[str]) -> None:
    print(f"\n| {head} |\n|{'---|' * (head.count('|') + 1)}")
    for row in rows:
        print(f"| {row} |", flush=True)


def flint_seconds() -> float:
    """One rank of a dense 2000 x 2000 matrix modulo a 20-bit prime, on two threads."""
    flint.ctx.threads = 2
    prime, size = 1048573, 2000
    entries = np.random.default_rng(0).integers(0, prime, size * size).tolist()
    matrix, times = flint.nmod_mat(size, size, entries, prime), []
    for _ in range(5):
        start = time.perf_counter()
        matrix.rank()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def budgets(seed: int) -> None:
    def row(family: str, size: int, budget: float) -> str:
        proof = prove(family, size, seed)
        solve, check = proof.solve.seconds / unit, proof.check.seconds / unit
        peak = max(proof.solve.megabytes, proof.check.megabytes)
        times = f"{solve:.2f} | {check:.2f} | {solve + check:.2f} | {budget}"
        return f"{family} {size} | {times} | {peak:.0f} | {proof.kilobytes / 1000:.1f}"

    unit = flint_seconds()
    print(f"\nFLINT takes {unit:.2f} s.")
    head = "matrix | solve | check | both | budget | peak MB | certificate MB"
    table(head, (row(*case) for case in BUDGETS))


def elimination(_: int) -> None:
    def row(order: int, prime: int) -> str:
        own, peer = (float(run(*program, order, prime).output) for program in (ours, [pluq]))
        return f"{order} | {prime} | {own:.3f} | {peer:.3f} | {peer / own:.1f}"

    ours = ["cargo", "bench", "-q", "-p", "ncrank", "--bench=elimination", "--"]
    pluq = ROOT / "target/pluq"
    flags = shlex.split(run("pkg-config", "--cflags", "--libs", "fflas-ffpack", "openblas").output)
    run("g++", "-O3", "-march=native", "-fopenmp", "benches/pluq.cpp", "-o", pluq, *flags)
    cases = [(order, prime) for prime in (8191, 8388593) for order in (2000, 4000)]
    table("order | prime | ncrank s | PLUQ s | speed-up", (row(*case) for case in cases))


def growth(seed: int) -> None:
    def row(family: str, size: int) -> str:
        small, large = (prove(family, factor * size, seed) for factor in (1, 10))
        pairs = [(small.solve, large.solve), (small.check, large.check)]
        times = [f"{a.seconds:.2f} → {b.seconds:.2f}" for a, b in pairs]
        memory = [f"{a.megabytes:.0f} → {b.megabytes:.0f}" for a, b in pairs]
        return " | ".join([f"{family} {size} → {10 * size}", *times, *memory])

    cases = [("chain", 50_000), ("edmonds", 100_000), ("tutte", 100_000)]
    table("matrix | solve s | check s | solve MB | check MB", (row(*case) for case in cases))


def small(seed: int) -> None:
    proof = prove("koszul", 1, seed, repeats=101)
    times = f"{1000 * proof.solve.seconds:.1f} | {1000 * proof.check.seconds:.1f}"
    table("3 x 3 matrix: solve ms | check ms", [times])


def paper(seed: int) -> None:
    def row(family: str, size: int, method: str = "paper") -> str:
        solve = prove(family, size, seed, "--method", method, "-v", repeats=1).solve
        sizes = re.findall(r"size (\d+) after the increment, (\d+) after control", solve.log)
        largest, primes = max(int(s[0]) for s in sizes), re.findall(r"to Q: (\d+)", solve.log)[0]
        counts = f"{len(sizes)} | {largest} | {sizes[-1][1]} | {primes}"
        return f"{method} | {family} {size} | {solve.seconds:.2f} | {counts}"

    sizes = {"gap": [12, 30, 60, 120], "skew": [31, 101, 301], "koszul": [2, 3, 4, 5]}
    cases = [(family, size, "paper") for family in sizes for size in sizes[family]]
    cases += [(family, size, "hitting-set") for family in sizes for size in sizes[family][:2]]
    head = "method | matrix | seconds | rounds | largest size | final size | primes"
    table(head, (row(*case) for case in cases))


def evidence(seed: int) -> None:
    def row(family: str, size: int, flags: str) -> str:
        proof = prove(family, size, seed, *flags.split(), repeats=1)
        times = f"{proof.solve.seconds:.2f} | {proof.check.seconds:.2f}"
        return f"{family} {size} | {flags or 'default'} | {times} | {proof.kilobytes:.0f}"

    kinds = [("hidden", [30, 60], "--upper pit"), ("dense", [100, 200], "--factorization rational")]
    cases = [(f, size, flags) for f, sizes, kind in kinds for size in sizes for flags in ("", kind)]
    table("matrix | evidence | solve s | check s | certificate kB", (row(*case) for case in cases))


def answer(repeats: int, command: str, text: str, flags: str) -> Run:
    """A command whose exit code is its verdict, on a file with this text."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "input").write_text(text)
        line = f"cd {folder}; {RELEASE / 'ncrank'} {command} input {flags} --force --json; true"
        return median_run(repeats, "sh", "-c", line)


def identities(seed: int) -> None:
    def row(name: str, text: str, verdict: str) -> str:
        done = answer(5, "identity", text, f"--seed {seed}")
        if json.loads(done.output)["verdict"] != verdict:
            raise SystemExit(f"{name} does not get the verdict {verdict}")
        return f"{name} | {verdict} | {1000 * done.seconds:.0f}"

    table("identity | verdict | ms, with the check", (row(*case) for case in identity_cases(seed)))


def quivers(seed: int) -> None:
    def row(name: str, text: str, factors: list[list[int]]) -> str:
        done = answer(3, "quiver", text, "--filtration")
        if json.loads(done.output)["hn_type"] != factors:
            raise SystemExit(f"{name} does not have the type {factors}")
        return f"{name} | {len(factors)} | {done.seconds:.2f}"

    table("module | factors | s, with the checks", (row(*case) for case in quiver_cases(seed)))


def verified(seed: int) -> None:
    def row(family: str, size: int) -> str:
        with tempfile.TemporaryDirectory() as folder:
            source, proof = Path(folder, "matrix.ncm"), Path(folder, "proof.cbor")
            source.write_text(make(family, size, seed).text)
            run(RELEASE / "ncrank", "solve", source, "-o", proof, "--no-check")
            usual = median_run(9, RELEASE / "ncrank-check", proof)
            proved = median_run(3, ROOT / "verified/ncrank-verified", proof)
        times = f"{usual.seconds:.2f} | {proved.seconds:.2f} | {proved.seconds / usual.seconds:.0f}"
        return f"{family} {size} | {times} | {proved.megabytes:.0f}"

    run("verified/build")
    cases = [("skew", 501), ("hidden", 200), ("edmonds", 20_000), ("tutte", 20_000), ("grid", 141)]
    head = "matrix | ncrank-check s | ncrank-verified s | ratio | its peak MB"
    table(head, (row(*case) for case in cases))


def symmetries(seed: int) -> None:
    def row(family: str, size: int) -> str:
        problem = make(family, size, seed)
        variants = [problem, *(change(problem, seed) for change in (transposed, permuted, renamed))]
        proofs = [prove_problem(variant, repeats=1) for variant in variants]
        times = [proof.solve.seconds + proof.check.seconds for proof in proofs]
        cells = " | ".join(f"{seconds:.2f}" for seconds in times)
        return f"{family} {size} | {cells} | {max(times) / min(times):.1f}"

    head = "matrix | as made, s | transposed, s | permuted, s | renamed, s | ratio"
    table(head, (row(*case) for case in SPARSE))


SECTIONS: dict[str, Callable[[int], None]] = {
    section.__name__: section
    for section in (
        budgets,
        symmetries,
        elimination,
        growth,
        small,
        identities,
        quivers,
        paper,
        evidence,
        verified,
    )
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sections", nargs="*", help=f"any of {', '.join(SECTIONS)} (default: all)")
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    if unknown := set(arguments.sections) - set(SECTIONS):
        parser.error(f"no such section: {', '.join(unknown)}")
    for name in arguments.sections or SECTIONS:
        SECTIONS[name](arguments.seed)


if __name__ == "__main__":
    main()
