"""Damages a file at random, and judges what a reader makes of it."""

import re

from support.cases import SOAK
from support.files import read_content

ROUNDS = 60 * SOAK
SCRAPS = [
    *(bytes([byte]) for byte in b'\0\xff\n\r\t ,;|"-.:#[]{}0'),
    b"",
    b"9" * 30,
    b"1e999",
    b"nan",
    b"Total",
]
VALUES = [
    None,
    True,
    -1,
    0,
    1.5,
    10**9,
    10**400,
    float("nan"),
    float("inf"),
    "",
    "x",
    "Depot",
    [],
    [[]],
    {},
    [{}],
]


def mutated_document(value, dice):
    if not isinstance(value, (list, dict)) or not value or dice.random() < 0.1:
        return dice.choice(VALUES)
    value = value.copy()
    key = dice.choice(list(value) if isinstance(value, dict) else range(len(value)))
    if dice.random() < 0.15:
        del value[key]
    else:
        value[key] = mutated_document(value[key], dice)
    return value


def mutated(data, dice):
    parts = re.split(rb"(\W)", data) if dice.random() < 0.7 else data.splitlines(keepends=True)
    for _ in range(dice.randint(1, 4)):
        at = dice.randrange(len(parts) + 1)
        end = at + dice.choice([0, 1, 1, 1, 2, 5, len(parts)])
        parts[at:end] = [dice.choice(SCRAPS if dice.random() < 0.6 else parts)]
    return b"".join(parts)


def is_read_or_refused(content, dice, **options):
    choices = [{"header": True}, {"header": False}, {"layout": "arcs"}, {"layout": "triangle"}]
    try:
        instance = read_content(content, **dice.choice([{}] * 6 + choices), **options)
    except ValueError as error:
        # Ours name a place or a fault; Python's own would mean an unforeseen state.
        is_foreign = re.search(
            r"^(max|min|zip)\(|to unpack|invalid literal|not in list|numpy\.\w", str(error)
        )
        return not is_foreign and "\n" not in str(error)
    size = len(instance.costs)
    return instance.costs.shape == (size, size) and len(set(instance.labels or range(size))) == size
