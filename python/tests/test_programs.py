"""The commands that pip installs, and explanations in a notebook."""

import json
import pickle
import signal
import subprocess
import sys
import sysconfig
from pathlib import Path
from xml.etree import ElementTree

import pytest
from IPython.core.formatters import DisplayFormatter

import ncrank

SCRIPTS = Path(sysconfig.get_path("scripts"))
SKEW = "[[0, x, y], [-x, 0, z], [-y, -z, 0]]"


def run(*command, **keywords):
    return subprocess.run(command, capture_output=True, text=True, check=False, **keywords)


@pytest.mark.parametrize("solver", [[SCRIPTS / "ncrank"], [sys.executable, "-m", "ncrank"]])
def test_solve_check_and_explain(solver, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert run(*solver, "solve", "-", "-o", "größe.cbor", input=SKEW).returncode == 0
    checked = run(SCRIPTS / "ncrank-check", "größe.cbor", "--json")
    assert (checked.returncode, json.loads(checked.stdout)["ncrank"]) == (0, 3)
    assert run(SCRIPTS / "ncrank-check", "größe.cbor", "--rank", "2").returncode == 1
    assert "noncommutative rank 3" in run(*solver, "explain", "größe.cbor").stdout
    assert run(*solver, "identity", "x*y = y*x").returncode == 1
    assert "Usage: ncrank " in run(*solver, "--help").stdout


@pytest.mark.parametrize(
    ("command", "code"), [(["ncrank", "solve", "-"], 130), (["ncrank-check", "-"], -signal.SIGINT)]
)
def test_ctrl_c_ends_a_command(command, code):
    with subprocess.Popen([SCRIPTS / command[0], *command[1:]], stdin=subprocess.PIPE) as process:
        # More than a pipe holds, so the write ends only once the program is reading.
        process.stdin.write(b" " * 2_000_000)
        process.stdin.flush()
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == code


def test_a_notebook_shows_each_form():
    certificate = ncrank.solve("x, 1\n2x, 2")
    shown = {
        form: DisplayFormatter().format(certificate.explain(form))[0]
        for form in ("text", "latex", "svg")
    }
    assert shown["text"]["text/plain"].startswith("Claim\n-----\n")
    assert "$$T = \\left(" in shown["latex"]["text/markdown"]
    assert ElementTree.fromstring(shown["svg"]["image/svg+xml"]).tag.endswith("svg")


def test_an_explanation_is_a_string():
    latex = ncrank.identity("inv(x*y)", "inv(y)*inv(x)").explain("latex")
    assert latex.startswith("\\documentclass")
    assert "y^{-1}" in latex
    assert pickle.loads(pickle.dumps(latex)) == latex
    assert "factorization" in ncrank.solve("x, 1\n2x, 2").explain(factors=True)
    with pytest.raises(ncrank.InputError, match="'pdf'"):
        ncrank.solve("x").explain("pdf")
