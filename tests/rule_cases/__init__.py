"""Named valid and invalid cases for every rule. Each builds its model, and returns the element at fault."""

from rule_cases import (  # noqa: F401
    decomposition,
    identity,
    materials,
    pairs,
    parts,
    quantities,
    representations,
    slabs,
    solids,
    storeys,
)
from rule_cases.case import CASES

__all__ = ["CASES"]
