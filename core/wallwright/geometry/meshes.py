"""Turns faces, as exporters list them, into a closed mesh that faces outward, and back."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import chain, compress, pairwise

import numpy as np

from wallwright.geometry.solids import Mesh
from wallwright.geometry.tolerance import NOISE
from wallwright.geometry.transforms import ORIGIN, Array, Vector, area_normals, transform_at

Face = Sequence[Sequence[int]]  # loops of indices into the points; all but the largest are holes
Triangle = tuple[int, int, int]
Sharing = dict[tuple[int, int], list[int]]  # the numbers of the triangles at each edge, lower corner first

_PAIRS_AT_ONCE = 20_000
_ON_EDGE = 10 * NOISE


def mesh_from_faces(points: Array, faces: Sequence[Face]) -> Mesh:
    """Return a triangle mesh of the faces.

    Equal points are welded. T-junctions and flipped or doubled faces are mended, as they would spoil a solid.
    """
    points, welded = _welded(points)
    corners = points.tolist()
    triangles = [
        (a, b, c)
        for face in faces
        for a, b, c in _triangulated(corners, [[welded[n] for n in loop] for loop in face])
        if a != b != c != a
    ]
    triangles = _without_doubles(triangles)
    if _open_edges(triangles):
        triangles = _mended(points, triangles)
    mesh = Mesh(points, np.array(triangles, dtype=np.int64).reshape(-1, 3))
    if len(used := set(chain(*triangles))) < len(points):
        kept = np.array(sorted(used), dtype=np.int64)
        mesh = Mesh(points[kept], kept.searchsorted(mesh.triangles))
    return mesh if mesh.volume >= 0 else Mesh(mesh.points, mesh.triangles[:, ::-1])


def _welded(points: Array) -> tuple[Array, list[int]]:
    """Return the distinct points in order, and the number that each given point has among them."""
    places = list(map(tuple, np.rint(points / NOISE).tolist()))
    firsts = dict(zip(places[::-1], range(len(places))[::-1], strict=True))
    numbers = {place: n for n, place in enumerate(sorted(firsts))}
    return points[[firsts[place] for place in numbers]], [numbers[place] for place in places]


def _triangulated(points: list[Vector], face: Face) -> list[Triangle]:
    if len(face) == 1 and len(face[0]) == 4:
        a, b, c, d = face[0]
        if _splits_along_ac(points[a], points[b], points[c], points[d]):
            return [(a, b, c), (a, c, d)]
    loops = [
        [n for n, after in zip(loop, [*loop[1:], *loop[:1]], strict=True) if n != after] for loop in face
    ]
    loops = [loop for loop in loops if len(loop) > 2]
    if len(loops) == 1 and len(loops[0]) == 3:
        return [(loops[0][0], loops[0][1], loops[0][2])]
    return _in_their_plane(points, loops) if loops == face else _triangulated(points, loops)


def _in_their_plane(points: list[Vector], loops: list[list[int]]) -> list[Triangle]:
    """Triangulate the largest of the loops, with the others as its holes."""
    import manifold3d

    normals = [_area_vector([points[n] for n in loop]) for loop in loops]
    normal = max(normals, key=lambda each: _dot(each, each), default=ORIGIN)
    if _dot(normal, normal) < 1e-22:
        return []
    loops = [
        loop if n is normal or _dot(n, normal) < 0 else loop[::-1]
        for loop, n in zip(loops, normals, strict=True)
    ]
    across = min(range(3), key=lambda axis: abs(normal[axis]))
    plane = transform_at(z=normal, x=[axis == across for axis in range(3)])[:3, :2]
    corners = [n for loop in loops for n in loop]
    found = manifold3d.triangulate([np.array([points[n] for n in loop]) @ plane for loop in loops])
    return [(corners[a], corners[b], corners[c]) for a, b, c in np.asarray(found).tolist()]


def _splits_along_ac(a: Vector, b: Vector, c: Vector, d: Vector) -> bool:
    """Return whether b and d lie on opposite sides of the diagonal from a to c."""
    diagonal, one, other = _spoke(a, c), _spoke(a, b), _spoke(a, d)
    return _dot(diagonal, diagonal) * _dot(one, other) - _dot(diagonal, one) * _dot(diagonal, other) < -1e-20


def _spoke(start: Vector, end: Vector) -> Vector:
    return end[0] - start[0], end[1] - start[1], end[2] - start[2]


def _dot(u: Sequence[float], v: Sequence[float]) -> float:
    return u[0] * v[0] + u[1] * v[1] + u[2] * v[2]


def _area_vector(loop: list[Vector]) -> Vector:
    x = y = z = 0.0
    for (a, b, c), (d, e, f) in pairwise(_spoke(loop[0], point) for point in loop[1:]):
        x, y, z = x + b * f - c * e, y + c * d - a * f, z + a * e - b * d
    return x, y, z


def _edges(triangle: Triangle) -> list[tuple[int, int]]:
    a, b, c = triangle
    return [(a, b), (b, c), (c, a)]


def _open_edges(triangles: list[Triangle]) -> set[tuple[int, int]]:
    edges = {edge for a, b, c in triangles for edge in ((a, b), (b, c), (c, a))}
    return {(a, b) for a, b in edges if (b, a) not in edges}


def _without_doubles(triangles: list[Triangle]) -> list[Triangle]:
    """Return each triangle once, unless the doubled ones are where two solids touch."""
    once = list({frozenset(triangle): triangle for triangle in triangles}.values())
    if len(once) == len(triangles):
        return triangles
    uses = Counter(frozenset(edge) for triangle in once for edge in _edges(triangle))
    return once if set(uses.values()) == {2} else triangles


def _mended(points: Array, triangles: list[Triangle]) -> list[Triangle]:
    """Return the triangles of an open mesh without T-junctions, and all turned alike."""
    sharing = _sharing(triangles)
    if any(len(each) != 2 for each in sharing.values()):
        triangles = _without_t_junctions(points, _without_slivers(points, triangles))
        sharing = _sharing(triangles)
    return _turned_alike(triangles, sharing)


def _sharing(triangles: list[Triangle]) -> Sharing:
    sharing: Sharing = defaultdict(list)
    for n, triangle in enumerate(triangles):
        for a, b in _edges(triangle):
            sharing[(a, b) if a < b else (b, a)].append(n)
    return sharing


def _without_slivers(points: Array, triangles: list[Triangle]) -> list[Triangle]:
    """Return the triangles that are more than a line. One that is not would hide a T-junction."""
    corners = points[np.array(triangles)]
    longest = np.linalg.norm(corners - np.roll(corners, 1, axis=1), axis=2).max(axis=1)
    areas = np.linalg.norm(area_normals(corners), axis=1)
    return list(compress(triangles, 2 * areas > _ON_EDGE * longest))


def _without_t_junctions(points: Array, triangles: list[Triangle]) -> list[Triangle]:
    """Return the triangles with each open edge split at the neighbours' corners that lie on it."""
    stops = _corners_on(points, sorted(_open_edges(triangles)))
    if not stops:
        return triangles
    done, pending = [], triangles[::-1]
    while pending:
        triangle = pending.pop()
        for (a, b), apex in zip(_edges(triangle), (triangle[2], *triangle[:2]), strict=True):
            if between := [n for n in stops.pop((a, b), []) if n != apex]:
                pending += [(p, q, apex) for p, q in zip([a, *between], [*between, b], strict=True)]
                break
        else:
            done.append(triangle)
    return done


def _corners_on(points: Array, edges: list[tuple[int, int]]) -> dict[tuple[int, int], list[int]]:
    """Return the ends of these edges that lie within another of them, in order along each such edge."""
    corners = np.array(sorted({n for edge in edges for n in edge}))
    stops: dict[tuple[int, int], list[int]] = {}
    at_once = _PAIRS_AT_ONCE // max(len(corners), 1) + 1
    for some in (edges[n : n + at_once] for n in range(0, len(edges), at_once)):
        a, b = np.array(some).T
        runs, spokes = (points[b] - points[a])[:, None], points[corners] - points[a, None]
        shares = (spokes * runs).sum(axis=2) / (runs * runs).sum(axis=2)
        is_on = np.square(spokes - shares[..., None] * runs).sum(axis=2) < _ON_EDGE**2
        rows, columns = np.nonzero(is_on & (shares > 0) & (shares < 1) & (corners != b[:, None]))
        for n in np.argsort(shares[rows, columns]).tolist():
            stops.setdefault(some[rows[n]], []).append(int(corners[columns[n]]))
    return stops


def _turned_alike(triangles: list[Triangle], sharing: Sharing) -> list[Triangle]:
    """Return the triangles, flipping those that disagree with their neighbours about which side is out."""
    turned: dict[int, Triangle] = {}
    for seed, triangle in enumerate(triangles):
        pending = [] if seed in turned else [seed]
        turned.setdefault(seed, triangle)
        while pending:
            for start, end in _edges(turned[pending.pop()]):
                pair = sharing[(start, end) if start < end else (end, start)]
                for n in pair if len(pair) == 2 else ():
                    if n not in turned:
                        a, b, c = triangles[n]
                        turned[n] = (c, b, a) if (start, end) in _edges((a, b, c)) else (a, b, c)
                        pending.append(n)
    return [turned[n] for n in range(len(triangles))]


def faces_of(mesh: Mesh) -> list[list[list[int]]]:
    """Join the mesh's triangles in each plane into faces. Each face lists its loops, the outer one first."""
    corners = mesh.points[mesh.triangles]
    normals = area_normals(corners)
    normals /= np.maximum(np.linalg.norm(normals, axis=1, keepdims=True), 1e-30)
    keys = (np.round(np.column_stack([normals, (normals * corners[:, 0]).sum(axis=1)]), 6) + 0.0).tolist()
    planes: dict[tuple[float, ...], list[Triangle]] = defaultdict(list)
    for key, (p, q, r) in zip(keys, mesh.triangles.tolist(), strict=True):
        planes[tuple(key)].append((p, q, r))
    faces = []
    for key, triangles in planes.items():
        loops = _loops(_open_edges(triangles))
        areas = [_dot(_area_vector(mesh.points[loop].tolist()), key) for loop in loops]
        outer = [loop for loop, area in zip(loops, areas, strict=True) if area > 0]
        if len(outer) == 1:
            faces.append(outer + [loop for loop in loops if loop is not outer[0]])
        else:
            faces += [[loop] for loop in (loops if outer and outer == loops else map(list, triangles))]
    return faces


def _loops(edges: set[tuple[int, int]]) -> list[list[int]]:
    """Chain the edges into closed loops of corners. The list is empty if two loops share a corner."""
    following = dict(sorted(edges))
    loops: list[list[int]] = []
    while following and len(following) + sum(map(len, loops)) == len(edges):
        loop = [next(iter(following))]
        while (corner := following.pop(loop[-1])) != loop[0]:
            loop.append(corner)
        loops.append(loop)
    return loops
