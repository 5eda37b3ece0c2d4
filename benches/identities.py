"""Identities whose verdicts are known from textbooks or from their construction."""

import random

KALMAN = """H: m x n; P: n x n symmetric; R: m x m symmetric; K := P*H'*inv(H*P*H' + R)
(I - K*H)*P = (I - K*H)*P*(I - K*H)' + K*R*K'"""
BLOCKS = """S := D - C*inv(A)*B
inv([[A, B], [C, D]]) =
[[inv(A) + inv(A)*B*inv(S)*C*inv(A), -inv(A)*B*inv(S)], [-inv(S)*C*inv(A), inv(S)]]"""
RESOLVENT = "s, t: scalar; inv(s*I - A) - inv(t*I - A) = (t - s)*inv(s*I - A)*inv(t*I - A)"


def pushed_through(terms: int, length: int, seed: int) -> str:
    """Sums of products in six dimensions, with two scalars. Each factor is a push-through law."""
    dice, dimensions = random.Random(seed), "abcdef"
    lines = [f"X{i}{j}: {i} x {j}" for i in dimensions for j in dimensions]
    sides: tuple[list[str], list[str]] = ([], [])
    for _ in range(terms):
        path = ["a", *dice.choices(dimensions, k=length - 1), "f"]
        left, right = [], []
        for i, j in zip(path, path[1:], strict=False):
            x, y, shift = f"X{i}{j}", dice.choice([f"X{j}{i}", f"X{i}{j}'"]), dice.choice("st")
            left.append(f"inv({shift}*I + {x}*{y})*{x}")
            right.append(f"{x}*inv({shift}*I + {y}*{x})")
        sides[0].append("*".join(left))
        sides[1].append("*".join(right))
    return "\n".join([*lines, "s, t: scalar", " = ".join(" + ".join(side) for side in sides)])


def identity_cases(seed: int) -> list[tuple[str, str, str]]:
    """The name, the text and the verdict of each."""
    wide, long = pushed_through(7, 4, seed), pushed_through(1, 26, seed)
    return [
        ("Joseph's form of the Kalman update", KALMAN, "holds"),
        ("the same with a wrong sign", KALMAN.replace("+ K*R", "- K*R"), "fails"),
        ("the inverse of a block matrix", BLOCKS, "holds"),
        ("the resolvent identity", RESOLVENT, "holds"),
        ("200 products in 7 terms, 6 dimensions, 2 scalars", wide, "holds"),
        ("the same with one scalar changed", wide.replace("inv(s", "inv(t", 1), "fails"),
        ("200 products in 1 term, 6 dimensions, 2 scalars", long, "holds"),
        ("inv(1 + x*y)^600 pushed through x", "inv(1+x*y)^600*x = x*inv(1+y*x)^600", "holds"),
        ("(x + y)^600 times its inverse", "(x+y)^600*inv(x+y)^600 = 1", "holds"),
    ]
