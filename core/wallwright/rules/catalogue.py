"""All rules, in the order in which they are listed, reported and fixed."""

from types import ModuleType

from wallwright.errors import WallwrightError
from wallwright.rules import (
    axes,
    bodies,
    decomposition,
    identity,
    labels,
    layers,
    location,
    materials,
    pairs,
    parts,
    placements,
    quantities,
    solids,
    storeys,
)
from wallwright.rules.rule import Rule
from wallwright.wording import hint


def _rules_in(*modules: ModuleType) -> tuple[Rule, ...]:
    return tuple(each for module in modules for each in vars(module).values() if isinstance(each, Rule))


FAMILIES = {
    "Decomposition and placement": _rules_in(decomposition, parts, location, storeys, placements),
    "Material": _rules_in(materials, layers),
    "Representation": _rules_in(bodies, solids, axes, labels),
    "Neighbours": _rules_in(pairs),
    "Quantities": _rules_in(quantities),
    "Typing and file": _rules_in(identity),
}
RULES = {rule.id: rule for family in FAMILIES.values() for rule in family}


def find_rule(rule_id: str) -> Rule:
    """Return the rule with this id. Raise WallwrightError, naming the nearest id, where there is none."""
    if rule_id in RULES:
        return RULES[rule_id]
    typed = rule_id.strip().lower().replace("_", "-")
    candidates = [known for known in RULES if typed in known] or RULES
    raise WallwrightError(f'there is no rule "{rule_id}". {hint(typed, candidates)}')
