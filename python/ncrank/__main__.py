"""`python -m ncrank` is the command `ncrank`."""

from ._programs import solver

if __name__ == "__main__":
    raise SystemExit(solver())
