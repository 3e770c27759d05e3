"""How a command ends."""

from typing import NamedTuple


class Ending(NamedTuple):
    status: int
    result: object = None  # handed up, so that the program can end without first freeing it piece by piece
