"""Representations of Kronecker quivers whose filtrations are known."""

import json

import numpy as np


def kronecker(arrows: int, source: int, target: int, seed: int) -> str:
    """Random maps, with the weights that give the whole the slope 0."""
    maps = np.random.default_rng(seed).integers(-99, 100, (arrows, target, source)).tolist()
    listed = [{"from": 0, "to": 1, "matrix": matrix} for matrix in maps]
    return json.dumps({"dims": [source, target], "arrows": listed, "theta": [target, -source]})


def quiver_cases(seed: int) -> list[tuple[str, str, list[list[int]]]]:
    """The name, the text and the type of each.

    By Kronecker's normal form, a generic pencil has blocks of two neighbouring sizes. With three
    arrows, (34, 55) is an imaginary root, and so is generically stable.
    """
    return [
        ("15 x 17, two arrows", kronecker(2, 15, 17, seed), [[8, 9], [7, 8]]),
        ("34 x 55, three arrows", kronecker(3, 34, 55, seed), [[34, 55]]),
    ]
