"""What is wrong with a model, one small function a rule. Rules only read."""

from wallwright.rules.catalogue import FAMILIES, RULES, find_rule
from wallwright.rules.rule import Rule

__all__ = ["FAMILIES", "RULES", "Rule", "find_rule"]
