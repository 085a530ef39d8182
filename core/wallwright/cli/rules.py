"""The command `wallwright rules`."""

import click

from wallwright.cli import console
from wallwright.reports.text import catalogue_text, rule_text
from wallwright.rules.catalogue import find_rule


@click.command()
@click.argument("rule", required=False)
def rules(rule: str | None) -> int:
    """List the rules, or explain one."""
    console.show(catalogue_text() if rule is None else rule_text(find_rule(rule)))
    return console.DONE
