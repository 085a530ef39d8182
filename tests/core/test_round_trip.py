"""Walls drawn at random: their parts against arithmetic, and the way back."""

import random
from collections import Counter

import pytest

import wallwright
from building import SCHEMAS, UNITS, Building
from converting import bounds, convert, layers_of, material_of, parts_of, volume

NAMES = ["Brick", "Board", "Wool", "Board", "Air", None]


def draw(seed):
    """A model, its wall, and the volume of each layer that holds material."""
    dice = random.Random(seed)
    b = Building(dice.choice(SCHEMAS), dice.choice(list(UNITS)))
    layers = [(dice.choice(NAMES), dice.uniform(8, 150)) for _ in range(dice.randint(0, 4))]
    layers.insert(dice.randint(0, len(layers)), ("Concrete", dice.uniform(80, 200)))
    if b.schema != "IFC2X3" and dice.random() < 0.3:
        layers.insert(dice.randint(0, len(layers)), ("Foil", 0))
    sense, offset = dice.choice((1, -1)), dice.uniform(-300, 300)
    length, height = dice.uniform(4000, 9000), dice.uniform(2400, 4000)
    low, high = sorted((offset, offset + sense * sum(t for _, t in layers)))
    radius = dice.choice((-1, 1)) * dice.uniform(3000, 20000) if dice.random() < 0.3 else None
    mitre = 0 if radius else dice.choice((0, 1, -0.5))
    outline = [(0, low), (length - mitre * low, low), (length - mitre * high, high), (0, high)]
    body = b.ring(radius, length, low, high, height) if radius else b.extrusion(outline, height)
    lost = 0
    if not radius and dice.random() < 0.5:
        body = b.clipped(body, (0, 0, height - 500), (-1, 0, 2))
        lost += 500 * 1000 / 2
    wall = b.wall(
        layers=layers,
        sense="POSITIVE" if sense > 0 else "NEGATIVE",
        offset=offset,
        length=length,
        radius=radius,
        body=body,
        at=[dice.uniform(-1, 1) * dice.choice((1e4, 1e8)) for _ in range(3)],
        degrees=dice.uniform(0, 360),
    )
    if not radius and dice.random() < 0.5:
        b.opening(wall, (1200, -2000, 900), (2200, 2000, 1800), filling="IfcWindow")
        lost += 1000 * 900
    volumes = []
    thick = [layer for layer in layers if layer[1]]
    for name, thickness in layers:
        # Only a space between two layers is taken for air without saying so.
        is_air = name == "Air" or (name is None and (name, thickness) not in (thick[0], thick[-1]))
        middle, offset = offset + sense * thickness / 2, offset + sense * thickness
        run = length * (1 - middle / radius) if radius else length - mitre * middle
        if thickness and not is_air:
            volumes.append(
                (name, pytest.approx((run * height - lost) * thickness, rel=5e-3 if radius else 1e-5))
            )
    return b, wall, volumes


@pytest.mark.parametrize("seed", range(40))
def test_parts_hold_what_arithmetic_says_and_come_back(seed):
    b, wall, volumes = draw(seed)
    before = (
        wall.is_a(),
        layers_of(b.ifc, wall),
        pytest.approx(volume(wall), rel=1e-5),
        pytest.approx(bounds(wall), abs=0.01),
    )
    entities = Counter(entity.is_a() for entity in b.ifc)
    wall, _ = convert(b.ifc, wall, "elemented")
    assert [(getattr(material_of(part), "Name", None), volume(part)) for part in parts_of(wall)] == volumes
    wall, result = convert(b.ifc, wall, "standard")
    assert (wall.is_a(), layers_of(b.ifc, wall), volume(wall), bounds(wall)) == before
    assert result.notes == ()
    assert not Counter(entity.is_a() for entity in b.ifc) - entities


@pytest.mark.parametrize("seed", range(6))
def test_ten_round_trips_add_no_entity(seed):
    b, _, _ = draw(seed)
    count = len(list(b.ifc))
    for to in ("elemented", "standard") * 10:
        assert [result.status for result in wallwright.convert(b.ifc, to)] == ["converted"]
    assert len(list(b.ifc)) <= count


def test_a_shared_usage_and_its_types_layer_set_are_shared_again():
    b = Building()
    walls = [b.wall(material=None) for _ in range(3)]
    b.associate(b.usage(), *walls)
    b.add_type(*walls, material=b.layer_set())
    for to in ("elemented", "standard"):
        wallwright.convert(b.ifc, to)
    (usage,) = b.ifc.by_type("IfcMaterialLayerSetUsage")
    assert list(b.ifc.by_type("IfcMaterialLayerSet")) == [usage.ForLayerSet] == [b.layer_set()]
    assert [material_of(wall) for wall in b.ifc.by_type("IfcWall")] == [usage] * 3
