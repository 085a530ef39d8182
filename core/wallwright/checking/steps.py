"""Dividing a check into steps, each of which any process can take."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cache
from typing import NamedTuple, TypeAlias

from wallwright.elements.element import Element, all_of
from wallwright.elements.survey import Survey
from wallwright.kinds import KINDS
from wallwright.rules.rule import Listing, Rule
from wallwright.rules.subjects import Kin

_ELEMENTS_IN_A_STEP = 20
_NUMBERED = Element, Kin


class Share(NamedTuple):
    """A share is some of the subjects of a rule, each with its place in the rule's list."""

    rule: Rule
    subjects: Iterable[tuple[int, object]]


Step: TypeAlias = list[Share]


def rule_by_rule(survey: Survey, rules: Sequence[Rule]) -> list[Step]:
    """Return a step for each rule. Its list is not made before the step is taken."""

    def subjects_of(rule: Rule) -> Iterator[tuple[int, object]]:
        yield from enumerate(rule.subjects(survey))

    return [[Share(rule, subjects_of(rule))] for rule in rules]


def element_by_element(survey: Survey, rules: Sequence[Rule]) -> list[Step]:
    """Return steps that each take a few elements through all the rules, so that one process measures them.

    The main process starts at the first step, and its helpers at the last. A comparison measures all the
    elements of its kind, so that of the walls comes first, before the walls, and the others come last.
    """
    numbers = _numbered(survey)
    rest = max(numbers.values(), default=0) + 1
    numbers |= {Kin(survey, kind): -1 if kind == "walls" else rest + 1 + n for n, kind in enumerate(KINDS)}

    @cache  # many rules have the same list
    def divided(listing: Listing) -> dict[int, list[tuple[int, object]]]:
        """Sort a list by its steps, unless it is one that is made only as it is read."""
        shares, subjects = defaultdict(list), listing(survey)
        for place, subject in enumerate(subjects if isinstance(subjects, list) else ()):
            number = numbers.get(subject, rest) if isinstance(subject, _NUMBERED) else rest
            shares[number].append((place, subject))
        return shares

    steps: dict[int, Step] = defaultdict(list)
    undivided = list(rules)
    for rule in rules:
        with suppress(Exception):  # it is raised again, and reported, in the rule's own step
            if shares := divided(rule.subjects):
                undivided.remove(rule)
                for number, subjects in shares.items():
                    steps[number].append(Share(rule, subjects))
    return [*(steps[number] for number in sorted(steps)), *rule_by_rule(survey, undivided)]


def _numbered(survey: Survey) -> dict[Element | Kin, int]:
    """Give the number of its step to each layered element, and the same to its parts and openings."""
    return {
        each: n // _ELEMENTS_IN_A_STEP
        for n, element in enumerate(all_of(survey, KINDS))
        for each in (element, *element.parts, *element.openings)
    }
