"""Write docs/rules.md from the rules' docstrings. A test fails while that page is stale."""

import textwrap
from pathlib import Path

from wallwright.rules.catalogue import FAMILIES
from wallwright.rules.rule import Rule

PAGE = Path(__file__).resolve().parents[2] / "docs" / "rules.md"

INTRODUCTION = """\
<!-- Made by `python scripts/dev.py rules` from the docstrings in core/wallwright/rules. Do not edit. -->
# Rules

Every rule, with when it fires, why it matters and how it is fixed. `wallwright rules RULE` and the sidebar
show the same text. [Checking and fixing](checking.md) explains the terms, profiles, tolerances and fixes.

A source is a page of the IFC documentation, the EXPRESS schema, or the code of one of buildingSMART's
validation rules. The severity is the usual one; the text says where it differs."""


def page() -> str:
    sections = [INTRODUCTION]
    for family, rules in FAMILIES.items():
        rows = [f"| [{rule.id}](#{rule.id}) | {rule.severity} | {rule.summary} |" for rule in rules]
        table = "\n".join(["| Rule | Severity | Fires when |", "|---|---|---|", *rows])
        sections += [f"## {family}", table, *map(entry, rules)]
    return "\n\n".join(sections) + "\n"


def entry(rule: Rule) -> str:
    paragraphs = (textwrap.fill(each, 110, break_on_hyphens=False) for each in rule.explanation.split("\n\n"))
    return "\n\n".join([f"### {rule.id}", *paragraphs, f"Severity: {rule.severity}. Source: {rule.source}."])


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
