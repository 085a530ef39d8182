"""These are the dimensions of the example house, in millimetres. The front faces south, which is -y.

The ground floor is masonry with mitred corners, and the upper floor timber frame with butted ones.
"""

import math
from dataclasses import dataclass
from typing import Literal

Point = tuple[float, float]
Layers = tuple[tuple[str, float], ...]

WIDTH, DEPTH = 10200, 7200
GROUND, UPPER = "Ground floor", "Upper floor"
ELEVATIONS = {GROUND: 0, UPPER: 3000}
CEILING, EAVES, PITCH = 2800, 2400, math.radians(32)
RIDGE = round(EAVES + DEPTH / 2 * math.tan(PITCH))

COLOURS = {
    "Brick": (0.66, 0.33, 0.24),
    "Mineral wool": (0.95, 0.82, 0.35),
    "Concrete block": (0.56, 0.58, 0.61),
    "Plaster": (0.94, 0.93, 0.89),
    "Larch cladding": (0.62, 0.45, 0.29),
    "Cedar cladding": (0.58, 0.39, 0.26),
    "OSB sheathing": (0.80, 0.64, 0.38),
    "Timber studs": (0.91, 0.76, 0.53),
    "Plasterboard": (0.80, 0.86, 0.90),
    "Concrete": (0.74, 0.74, 0.72),
    "Oak boards": (0.72, 0.52, 0.30),
    "Screed": (0.84, 0.82, 0.77),
    "Glulam": (0.78, 0.62, 0.42),
    "Zinc": (0.33, 0.37, 0.41),
    "Painted timber": (0.22, 0.27, 0.31),
    "Glass": (0.62, 0.79, 0.88),
}
FRAME_CORE = (("OSB sheathing", 15), ("Timber studs", 195), ("Plasterboard", 15))
WALL_TYPES: dict[str, Layers] = {
    "Cavity wall 400": (("Brick", 115), ("Mineral wool", 120), ("Concrete block", 150), ("Plaster", 15)),
    "Block partition 130": (("Plaster", 15), ("Concrete block", 100), ("Plaster", 15)),
    "Brick on block 265": (("Brick", 115), ("Concrete block", 150)),
    "Timber frame 250": (("Larch cladding", 25), *FRAME_CORE),
    "Stud partition 125": (("Plasterboard", 15), ("Timber studs", 95), ("Plasterboard", 15)),
}
CAVITY, BLOCK, BRICK, TIMBER, STUD = WALL_TYPES
# These are listed from the top down.
SLAB_TYPES: dict[str, Layers] = {
    "Floor 200": (("Oak boards", 15), ("Screed", 45), ("Mineral wool", 20), ("Concrete", 120)),
    "Warm roof 170": (("Zinc", 5), ("OSB sheathing", 25), ("Mineral wool", 120), ("Larch cladding", 20)),
}
FLOOR, ROOF = SLAB_TYPES


@dataclass(frozen=True)
class Opening:
    kind: Literal["Door", "Window"]
    start: float
    width: float
    sill: float
    height: float


def door(start: float, width: float = 900) -> Opening:
    return Opening("Door", start, width, 0, 2100)


def window(start: float, width: float = 1200, sill: float = 900) -> Opening:
    return Opening("Window", start, width, sill, 2100 - sill)


@dataclass(frozen=True)
class Wall:
    """A wall's axis runs along its outer face, and its layers lie to the left of the axis."""

    name: str
    type_name: str
    storey: str
    start: Point
    end: Point
    height: float
    openings: tuple[Opening, ...] = ()
    mitred: tuple[bool, bool] = (False, False)
    gable: bool = False

    @property
    def length(self) -> float:
        return math.dist(self.start, self.end)

    @property
    def thickness(self) -> float:
        return sum(thickness for _, thickness in WALL_TYPES[self.type_name])


def _masonry(name: str, start: Point, end: Point, *openings: Opening) -> Wall:
    return Wall(name, CAVITY, GROUND, start, end, CEILING, openings, mitred=(True, True))


def _gable(name: str, type_name: str, start: Point, end: Point, *openings: Opening) -> Wall:
    return Wall(name, type_name, UPPER, start, end, RIDGE, openings, gable=True)


WALLS = (
    _masonry(
        "Außenwand Süd", (0, 0), (WIDTH, 0), window(1200, 2400, 300), door(4800, 1100), window(7200, 1800)
    ),
    _masonry("East wall", (WIDTH, 0), (WIDTH, DEPTH), window(800, 900), door(4200)),
    _masonry("North wall", (WIDTH, DEPTH), (0, DEPTH), window(1500), window(4500, 600), window(7200, 1800)),
    _masonry("West wall", (0, DEPTH), (0, 0), window(1500), window(4500)),
    Wall("Hall partition", BLOCK, GROUND, (4400, 400), (4400, 6800), CEILING, (door(900),)),
    Wall("Kitchen partition", BLOCK, GROUND, (4400, 3400), (9800, 3400), CEILING, (door(600),)),
    Wall(
        "Garage front",
        BRICK,
        GROUND,
        (WIDTH, 2400),
        (13800, 2400),
        CEILING,
        (door(500, 2400),),
        (False, True),
    ),
    Wall("Garage side", BRICK, GROUND, (13800, 2400), (13800, 6800), CEILING, (window(1600),), (True, True)),
    Wall("Garage back", BRICK, GROUND, (13800, 6800), (WIDTH, 6800), CEILING, (), (True, False)),
    Wall("Garden wall", BRICK, GROUND, (0, -3000), (4200, -3000), 800),
    Wall(
        "Upper south wall",
        TIMBER,
        UPPER,
        (250, 0),
        (9950, 0),
        EAVES,
        (window(1550), window(4500), window(7250)),
    ),
    Wall("Upper north wall", TIMBER, UPPER, (9950, DEPTH), (250, DEPTH), EAVES, (window(1550), window(6950))),
    _gable("East gable", TIMBER, (WIDTH, 0), (WIDTH, DEPTH), window(1200), window(4800)),
    _gable("West gable", TIMBER, (0, DEPTH), (0, 0), window(2700, 1800)),
    _gable("Bedroom partition", STUD, (4400, 250), (4400, 6950), door(2100)),
)

# Each is the wall that runs through and where it is met, then the wall that ends there and by which end.
JOINS = (
    ("Außenwand Süd", "ATEND", "East wall", "ATSTART"),
    ("East wall", "ATEND", "North wall", "ATSTART"),
    ("North wall", "ATEND", "West wall", "ATSTART"),
    ("West wall", "ATEND", "Außenwand Süd", "ATSTART"),
    ("Außenwand Süd", "ATPATH", "Hall partition", "ATSTART"),
    ("North wall", "ATPATH", "Hall partition", "ATEND"),
    ("Hall partition", "ATPATH", "Kitchen partition", "ATSTART"),
    ("East wall", "ATPATH", "Kitchen partition", "ATEND"),
    ("East wall", "ATPATH", "Garage front", "ATSTART"),
    ("Garage front", "ATEND", "Garage side", "ATSTART"),
    ("Garage side", "ATEND", "Garage back", "ATSTART"),
    ("East wall", "ATPATH", "Garage back", "ATEND"),
    ("East gable", "ATSTART", "Upper south wall", "ATEND"),
    ("East gable", "ATEND", "Upper north wall", "ATSTART"),
    ("West gable", "ATSTART", "Upper north wall", "ATEND"),
    ("West gable", "ATEND", "Upper south wall", "ATSTART"),
    ("Upper south wall", "ATPATH", "Bedroom partition", "ATSTART"),
    ("Upper north wall", "ATPATH", "Bedroom partition", "ATEND"),
)

# Name, storey and two opposite corners.
SLABS = (
    ("Ground slab", GROUND, (0, 0, -250), (WIDTH, DEPTH, 0)),
    ("Garage slab", GROUND, (WIDTH, 2400, -250), (13800, 6800, 0)),
    ("Terrace", GROUND, (0, -3000, -250), (6600, 0, 0)),
    ("Garage roof", GROUND, (WIDTH, 2665, 2400), (13535, 6535, 2600)),
)

FAULTS = {
    "Garage side": "layer-offset-mismatch",
    "Außenwand Süd": "missing-axis",
    "Garden wall": "layers-without-usage",
    "East gable": "layers-differ-from-type",
}
