"""Runs a system once on all its jobs, and cuts the output into files."""

import re
import subprocess
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from matrices import Known
from ways import Case, Way

MARK = "CUTHERE"


@dataclass(frozen=True)
class System:
    name: str
    # Reads the statements from standard input, or from the file `script`.
    command: tuple[str, ...]
    # A statement that prints MARK.
    mark: str
    # The statements that define M.
    define: Callable[[Known], list[str]]
    ways: tuple[Way, ...]
    # Runs before each job, and is never shown.
    reset: str = ""
    # Systems hide their prompt in a pipe, so transcripts get it back. None if it echoes itself.
    prompt: str | None = None
    tidy: Callable[[str], str] = str

    def produce(self) -> list[Case]:
        jobs = [(way, matrix) for way in self.ways for matrix in way.matrices]
        plans = [self.plan(way, matrix) for way, matrix in jobs]
        outputs = iter(self.run([step for plan in plans for step, _ in plan]))
        cases = []
        for (way, matrix), plan in zip(jobs, plans, strict=True):
            text = ""
            for step, kept in plan:
                output = next(outputs)
                if kept and way.transcript and self.prompt:
                    text += f"{self.prompt}{step}\n"
                if kept:
                    text += output
            if not text.strip():
                raise RuntimeError(f"{self.name} wrote nothing for {way.name}, {matrix.name}")
            cases.append(Case(self.name, way, matrix, self.tidy(text)))
        return cases

    def plan(self, way: Way, matrix: Known) -> list[tuple[str, bool]]:
        """The steps of one job, each with whether its output belongs to the file."""
        definition = self.define(matrix)
        if not way.transcript:
            return [("\n".join([self.reset, *definition]), False), (way.code, True)]
        steps = [*definition, *way.code.splitlines()]
        if self.prompt is None:
            steps = ["\n".join(steps)]
        return [(self.reset, False), *((step, True) for step in steps)]

    def run(self, steps: list[str]) -> list[str]:
        script = "".join(f"{step}\n{self.mark}\n" for step in steps)
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "script").write_text(script, encoding="utf-8")
            done = subprocess.run(
                self.command,
                input="" if "script" in self.command else script,
                cwd=folder,
                capture_output=True,
                encoding="utf-8",
                timeout=300,
            )
        # An echoed mark statement goes with the mark that it prints.
        *outputs, _ = re.split(rf'(?m)(?:^.*"{MARK}".*\n\s*)?{MARK} ?\n', done.stdout)
        # Some systems go on after an error, which must not pass for a matrix.
        errors = re.findall(r"(?im)^.*(?:\berror\b|\w+Error|\*\*\*).*", done.stdout + done.stderr)
        if errors or len(outputs) != len(steps):
            raise RuntimeError(f"{self.name} failed: {errors[:5] or done.stderr[-500:]}")
        return outputs
