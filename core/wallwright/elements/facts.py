"""All that an entity says and that hangs on it, as facts that mean the same in any file.

A fact holds no step id and no GlobalId. Nothing here knows which attributes or relationships there are: they
are all read alike, so that none can be forgotten.
"""

import hashlib
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, lru_cache
from typing import Any, NamedTuple

from wallwright.ifc.data import plain
from wallwright.ifc.entities import Entity, File, children_of, is_a, name_of, refs, text, values_of
from wallwright.ifc.relationships import relating_end

# Other programs change these as they save a file.
_BOOKKEEPING = "GlobalId", "OwnerHistory"
_UNSAID = None, "", "NOTDEFINED"
# The other ends of these are the parts themselves, or the cuts in them.
_STRUCTURAL = "IfcRelAggregates", "IfcRelVoidsElement"
# Below these lie only numbers, which the measurement reads.
_BARE = "IfcPoint", "IfcDirection", "IfcPlacement", "IfcFaceBound", "IfcPolyline", "IfcRepresentationContext"
_GEOMETRY = "IfcRepresentationItem", "IfcRepresentation", "IfcProductRepresentation", "IfcRepresentationMap"
_DEEPEST = 8


class Fact(NamedTuple):
    """A fact is one thing that is said of an entity, such as its description or its colour.

    `kind` is a plural for users, `of` tells whose it is, and `shown` is its value. `digest` stands for all of
    it but its `numbers`, which another program may round. `source` is the entity that it leads to, if any.
    """

    kind: str
    of: str
    shown: str
    digest: str
    numbers: tuple[float, ...] = ()
    source: Entity | None = None

    def agrees_with(self, digest: str, numbers: Sequence[float]) -> bool:
        """Tell whether it is the fact that was recorded so, at most rounded since."""
        is_alike = self.digest == digest and len(numbers) == len(self.numbers)
        return is_alike and all(map(_is_rounded, numbers, self.numbers))


class Facts:
    """This reads the facts of a model's entities. What many of them share is read only once."""

    def __init__(self, ifc: File) -> None:
        self._ifc = ifc
        self._known: dict[tuple[int, str], list[Fact]] = {}

    def of_object(self, entity: Entity, of: str, holders: Iterable[Entity] | None = None) -> list[Fact]:
        """Return the class and the attributes of an object or a type, and all that its `holders` give it."""
        facts = [_simple_fact("classes", of, entity.is_a()), *attribute_facts(entity, of)]
        for holder in self._holders(entity) if holders is None else holders:
            if not (holder.is_a() == "IfcRelDefinesByType" and is_a(entity, "IfcTypeObject")):
                key = holder.id(), of
                if key not in self._known:
                    self._known[key] = list(self._given_by(holder, of))
                facts += self._known[key]
        return facts

    def of_type(self, entity: Entity, of: str, holders: Iterable[Entity] | None = None) -> list[Fact]:
        # Some programs declare every type to the project as they save.
        held = self._holders(entity) if holders is None else holders
        facts = self.of_object(entity, of, (each for each in held if each.is_a() != "IfcRelDeclares"))
        facts += (fact for each in refs(entity, "HasPropertySets") for fact in self.of_properties(each, of))
        return facts + [_fact("shapes", of, each.is_a()) for each in refs(entity, "RepresentationMaps")]

    def of_properties(self, definition: Entity, of: str) -> list[Fact]:
        """Return a fact for a property or quantity set, for each of its members, and for what they bear."""
        members, title = (
            [*refs(definition, "HasProperties"), *refs(definition, "Quantities")],
            name_of(definition),
        )
        facts = [_fact("properties", of, title, _own_values(definition, bool(members)), definition)]
        for member in members:
            facts.append(
                _fact("properties", of, f"{title}.{name_of(member)}", [title, _said(member)], definition)
            )
        for each in (definition, *members):
            for holder in self._holders(each):
                if not is_a(holder, "IfcRelDefinesByProperties", "IfcTypeObject", "IfcPropertySetDefinition"):
                    facts += self._given_by(holder, f"the properties of {of}")
        return facts

    def of_shape(self, root: Entity | None, of: str, before: float = math.inf) -> Iterator[Fact]:
        """Yield the names, colours, CAD layers and the like of a shape, and of all that lies within it.

        `before` leaves out the colours and the like that have this step id or a later one.
        """
        seen, pending = set(), [root] if root else []
        while pending:
            entity = pending.pop()
            if entity.id() in seen or is_a(entity, *_BARE):
                continue
            seen.add(entity.id())
            pending += children_of(entity)
            if is_a(entity, "IfcProductRepresentation"):
                yield from attribute_facts(entity, f"the shapes of {of}")
            elif name := text(entity, "ProfileName"):
                yield _fact("profile names", of, name)
            if self._ifc.get_total_inverses(entity) > 1:
                holders = (each for each in self._holders(entity) if each.id() < before)
                yield from (fact for each in holders for fact in self._describing(each, of))

    def of_styles(self, styles: Iterable[Entity], of: str) -> list[Fact]:
        facts = []
        for style in styles:
            is_wrapper = style.is_a() == "IfcPresentationStyleAssignment"
            for each in refs(style, "Styles") if is_wrapper else [style]:
                if (key := (each.id(), of)) not in self._known:
                    self._known[key] = [fact_of(each, "colours", of)] if each.id() else []
                facts += self._known[key]
        return facts

    def _describing(self, holder: Entity, of: str) -> Iterator[Fact]:
        if is_a(holder, "IfcStyledItem"):
            yield from self.of_styles(refs(holder, "Styles"), of)
            yield from attribute_facts(holder, f"the colours of {of}")
        elif is_a(holder, "IfcPresentationLayerAssignment"):
            yield _fact("CAD layers", of, name_of(holder), None, holder)
        elif is_a(holder, "IfcShapeAspect"):
            yield _fact("shape aspects", of, text(holder, "Name") or "unnamed", _own_values(holder))
        elif not is_a(holder, *_GEOMETRY, "IfcProfileDef", "IfcObjectDefinition", "IfcRelationship"):
            kind = "colours" if is_a(holder, "IfcPresentationItem") else "descriptions"
            yield _fact(
                kind, f"the shapes of {of}", text(holder, "Name") or holder.is_a(), _own_values(holder)
            )

    def _given_by(self, holder: Entity, of: str) -> Iterator[Fact]:
        if not is_a(holder, "IfcRelationship"):
            yield _fact("relationships", of, holder.is_a(), _own_values(holder), holder)
            return
        yield from attribute_facts(holder, f"the relationships of {of}")
        if is_a(holder, *_STRUCTURAL):
            others = (each for each in refs(holder, "RelatedObjects") if not is_a(each, "IfcProduct"))
            yield from (_fact("relationships", of, holder.is_a(), name_of(each)) for each in others)
            return
        end = relating_end(holder)
        if end is None:
            yield _fact("relationships", of, holder.is_a(), None, holder)
        elif holder.is_a() == "IfcRelDefinesByProperties":
            for definition in [end] if end.id() else end[0]:
                yield from self.of_properties(definition, of)
        elif is_a(holder, "IfcRelAssociates"):
            yield fact_of(end, _plural(holder.is_a().removeprefix("IfcRelAssociates")), of)
        elif holder.is_a() == "IfcRelDefinesByType":
            yield _fact("types", of, name_of(end), end.is_a(), end)
        else:
            yield _fact("relationships", of, holder.is_a(), [holder.is_a(), text(end, "Name")], end)

    def _holders(self, entity: Entity) -> list[Entity]:
        return list(self._ifc.get_inverse(entity, allow_duplicate=True))


def attribute_facts(entity: Entity, of: str) -> Iterator[Fact]:
    """Yield a fact for each attribute that holds a value of its own."""
    for name, said in _own_values(entity).items():
        yield _simple_fact(_plural(name), of, str(said))


def fact_of(entity: Entity, kind: str, of: str) -> Fact:
    """Return an entity, with all that it refers to, as one fact."""
    names = (text(entity, each) for each in ("Name", "Identification", "ItemReference", "LayerSetName"))
    return _fact(kind, of, next(filter(None, names), entity.is_a()), _said(entity), entity)


def _own_values(entity: Entity, only: bool = True) -> dict[str, Any]:
    """Return the attributes that are set: `only` those that refer to no entity, or else all."""
    values = {
        name: each
        for name, each in values_of(entity).items()
        if name not in _BOOKKEEPING and each is not None
    }
    if not only:
        return {name: plain(each, _said) for name, each in values.items()}
    return {
        n: each for n, each in values.items() if isinstance(each, str | int | float) and each not in _UNSAID
    }


def _said(entity: Entity, levels: int = _DEEPEST) -> object:
    if not levels or is_a(entity, "IfcObjectDefinition", "IfcRepresentationContext"):
        return text(entity, "Name")
    values = values_of(entity).items()
    return entity.is_a(), {
        name: plain(each, lambda child: _said(child, levels - 1))
        for name, each in values
        if name not in _BOOKKEEPING and each is not None
    }


@lru_cache(maxsize=4096)
def _simple_fact(kind: str, of: str, shown: str) -> Fact:
    return _fact(kind, of, shown)


def _fact(kind: str, of: str, shown: str, content: object = None, source: Entity | None = None) -> Fact:
    numbers: list[float] = []

    def without_numbers(data: object) -> object:
        if isinstance(data, float):
            numbers.append(data)
            return None
        if isinstance(data, dict):
            return [(key, without_numbers(each)) for key, each in sorted(data.items())]
        return [without_numbers(each) for each in data] if isinstance(data, list | tuple) else data

    whole = ascii((kind, of, shown if content is None else without_numbers(content)))
    return Fact(
        kind, of, shown, hashlib.blake2s(whole.encode(), digest_size=5).hexdigest(), (*numbers,), source
    )


def _is_rounded(old: float, new: float) -> bool:
    return math.isclose(old, new, rel_tol=1e-4, abs_tol=1e-9) or any(
        abs(round(old, digits) - new) < 1e-9 for digits in range(3, 9)
    )


@cache
def _plural(attribute: str) -> str:
    """Return a name such as ObjectType in the words "object types"."""
    words = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", attribute).lower() or "relationship"
    return f"{words[:-1]}ies" if words.endswith("y") else f"{words}s"
