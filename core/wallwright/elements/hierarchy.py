"""Wholes and their parts as one graph, for questions about every depth at once.

Nothing here recurses, and each answer takes one pass, so wholes may loop or nest to any depth.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from functools import cached_property

from wallwright.ifc.entities import Entity, instances, is_a, ref
from wallwright.ifc.index import Index

_Edges = Mapping[int, list[int]]


class Hierarchy:
    """The hierarchy alone says which elements are parts of which. It is asked by step id.

    Only an element is a whole, and not a storey or a site. A door or window that fills an opening of a wall
    or an assembly is no part of it, even where that aggregates it.
    """

    def __init__(self, index: Index) -> None:
        self.members: dict[int, Entity] = {}
        self.fillings: list[tuple[Entity, Entity]] = []  # (door, wall)
        self._down: dict[int, list[int]] = defaultdict(list)
        self._up: dict[int, list[int]] = defaultdict(list)
        relationships = instances(index.ifc, "IfcRelAggregates")
        heads = filter(None, (ref(each, "RelatingObject", "IfcElement") for each in relationships))
        for step_id, whole in {head.id(): head for head in heads}.items():
            aggregated = {link.other.id(): link.other for link in index.aggregation.below(whole)}
            products = [each for each in aggregated.values() if each.is_a("IfcProduct")]
            fillings = {each.id() for each in products if _fills(index, each, whole)}
            # An assembly of nothing but its windows is made of them.
            if len(fillings) == len(products) and whole.is_a("IfcElementAssembly"):
                fillings.clear()
            for part in products:
                if part.id() in fillings:
                    self.fillings.append((part, whole))
                else:
                    self.members |= {step_id: whole, part.id(): part}
                    self._down[step_id].append(part.id())
                    self._up[part.id()].append(step_id)

    def parts_of(self, whole: int) -> list[Entity]:
        return [self.members[part] for part in self._down.get(whole, ())]

    def wholes_of(self, part: int) -> list[Entity]:
        return [self.members[whole] for whole in self._up.get(part, ())]

    def descendants_of(self, whole: int) -> list[Entity]:
        """Return the parts at every depth, each once, and each before its own parts."""
        found: dict[int, None] = {}
        pending = [whole]
        while pending:
            if (step_id := pending.pop()) not in found:
                found[step_id] = None
                pending += reversed(self._down.get(step_id, ()))
        return [self.members[step_id] for step_id in list(found)[1:]]

    def above(self, test: Callable[[Entity], object]) -> set[int]:
        """Return the step ids of the wholes with a part, at any depth, that passes the test."""
        return _reached([part for part in self._up if test(self.members[part])], self._up)

    def below(self, test: Callable[[Entity], object]) -> set[int]:
        """Return the step ids of the parts, at any depth, of the wholes that pass the test."""
        return _reached([whole for whole in self._down if test(self.members[whole])], self._down)

    @cached_property
    def cycles(self) -> list[list[Entity]]:
        """List the groups of elements that are all parts of one another, by Kosaraju's algorithm."""
        cycles = []
        seen: set[int] = set()
        for step_id in reversed(self._parts_first):
            group = _post_order([step_id], self._up, seen)
            if len(group) > 1 or (group and step_id in self._down.get(step_id, ())):
                cycles.append([self.members[member] for member in sorted(group)])
        return cycles

    @cached_property
    def looped(self) -> set[int]:
        """Give the step ids of the members of all cycles."""
        return {member.id() for cycle in self.cycles for member in cycle}

    @cached_property
    def levels(self) -> dict[int, int]:
        """Count the levels of parts under each member. A member of a cycle has none."""
        levels: dict[int, int] = {}
        for step_id in self._parts_first:
            parts = () if step_id in self.looped else self._down.get(step_id, ())
            levels[step_id] = max((levels[part] + 1 for part in parts), default=0)
        return levels

    @cached_property
    def outermost(self) -> dict[int, Entity]:
        """Map each member to its outermost whole. Where it has several wholes, the first is followed."""
        tops: dict[int, Entity] = {}
        for step_id in reversed(self._parts_first):
            wholes = (tops[whole] for whole in self._up.get(step_id, ()) if whole in tops)
            tops[step_id] = next(wholes, self.members[step_id])
        return tops

    @cached_property
    def _parts_first(self) -> list[int]:
        return _post_order(self._down, self._down, set())


def _fills(index: Index, part: Entity, whole: Entity) -> bool:
    if not is_a(part, "IfcDoor", "IfcWindow") or not is_a(whole, "IfcWall", "IfcElementAssembly"):
        return False
    hosts = (host.other for hole in index.filling.above(part) for host in index.voiding.above(hole.other))
    return any(host.id() == whole.id() for host in hosts)


def _reached(starts: list[int], edges: _Edges) -> set[int]:
    return set(_post_order([end for start in starts for end in edges[start]], edges, set()))


def _post_order(starts: Iterable[int], edges: _Edges, seen: set[int]) -> list[int]:
    """Return the step ids that can be reached and were not yet seen, each after all that it leads to."""
    order: list[int] = []
    trail = [(0, iter(starts))]
    while trail:
        step_id, onward = trail[-1]
        unseen = next((each for each in onward if each not in seen), None)
        if unseen is None:
            order.append(step_id)
            trail.pop()
        else:
            seen.add(unseen)
            trail.append((unseen, iter(edges.get(unseen, ()))))
    return order[:-1]
