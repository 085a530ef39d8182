"""Named valid and invalid cases for every rule. Each builds its model, and returns the element at fault."""

from rule_cases import decomposition, identity, materials, pairs, representations
from rule_cases.case import CASES

__all__ = ["CASES", "decomposition", "identity", "materials", "pairs", "representations"]
