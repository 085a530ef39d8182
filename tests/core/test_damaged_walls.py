"""Models damaged at random: a wall converts or is refused with its cause, and is then as it was."""

import random

import pytest

import wallwright
from building import SCHEMAS, Building
from converting import statements


def damaged(seed):
    dice = random.Random(seed)
    b = Building(dice.choice(SCHEMAS))
    wall = b.wall(body=b.clipped(b.box((0, 0, 0), (4000, 300, 2800)), (0, 0, 2000), (-1, 0, 4)))
    b.opening(wall, filling="IfcWindow")
    b.add_type(wall, material=b.layer_set())
    b.wall(radius=4000, layers=[("Brick", 100), ("Air", 50), ("Block", 100)])
    b.wall(ifc_class="IfcWall", body=b.mesh_box((0, 0, 0), (4000, 300, 2800)))
    if dice.random() < 0.5:
        wallwright.convert(b.ifc, "elemented")
    b.opening(b.elemented_wall())
    for _ in range(dice.randint(1, 25)):
        entity, other = dice.sample(sorted(b.ifc, key=lambda each: each.id()), 2)
        position = dice.randrange(len(entity))
        if dice.random() < 0.4:
            b.ifc.remove(entity)
        elif hasattr(entity[position], "is_a") and entity[position].id():
            entity[position] = other
        elif isinstance(entity[position], float):
            entity[position] = dice.choice((0.0, -1.0, 1e12))
    return b.ifc


@pytest.mark.parametrize("seed", range(30))
def test_damage_is_a_refusal_with_a_cause(seed):
    ifc = damaged(seed)
    for to in ("elemented", "standard"):
        results = wallwright.convert(ifc, to, allow_loss=True)
        assert [each.reason for each in results if each.cause == "Internal error"] == []
        before, refused = statements(ifc), [each.step_id for each in results if each.status == "refused"]
        again = wallwright.convert(ifc, to, allow_loss=True, walls=refused)
        assert [each.step_id for each in again if each.status != "unchanged"] == refused
        assert statements(ifc) == before
