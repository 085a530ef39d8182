"""A model as the rules see it: the lists that they run over, and what several of them ask."""

from collections.abc import Sequence
from functools import cached_property

from wallwright.files import Skipped
from wallwright.geometry.tolerance import Tolerance
from wallwright.model.entities import Entity, File, instances
from wallwright.model.hierarchy import Hierarchy
from wallwright.model.index import Index


class Survey(Index):
    def __init__(
        self, ifc: File, tolerance: Tolerance, strict: bool, max_nesting: int, skipped: Sequence[Skipped]
    ) -> None:
        super().__init__(ifc, tolerance)
        self.strict = strict
        self.max_nesting = max_nesting
        self._skipped = skipped

    @cached_property
    def hierarchy(self) -> Hierarchy:
        return Hierarchy(self)

    @cached_property
    def assemblies(self) -> list[Entity]:
        return instances(self.ifc, "IfcElementAssembly")

    @cached_property
    def wholes(self) -> list[Entity]:
        """Without the members of cycles, where nobody can tell the whole from the part."""
        return [each for each in self._outside_cycles if self.hierarchy.has_parts(each)]

    @cached_property
    def _outside_cycles(self) -> list[Entity]:
        return [
            each for step_id, each in self.hierarchy.members.items() if step_id not in self.hierarchy.looped
        ]
