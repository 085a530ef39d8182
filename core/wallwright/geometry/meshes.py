"""Turns faces, as exporters list them, into a closed mesh that faces outward, and back."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from wallwright.geometry.solids import Mesh
from wallwright.geometry.tolerance import NOISE
from wallwright.geometry.transforms import Array, transform_at

Face = Sequence[Sequence[int]]  # loops of indices into the points; all but the largest are holes
Triangle = tuple[int, int, int]

_PAIRS_AT_ONCE = 20_000


def mesh_from_faces(points: Array, faces: Sequence[Face]) -> Mesh:
    """Return a triangle mesh of the faces.

    Equal points are welded. T-junctions and flipped or doubled faces are mended, as they would spoil a solid.
    """
    _, firsts, welded = np.unique(
        np.round(points / NOISE) + 0.0, axis=0, return_index=True, return_inverse=True
    )
    points, renumbered = points[firsts], welded.reshape(-1).tolist()
    triangles = [
        triangle
        for face in faces
        for triangle in _triangulated(points, [[renumbered[n] for n in loop] for loop in face])
        if len(set(triangle)) == 3
    ]
    triangles = _without_doubles(triangles)
    if _open_edges(triangles):
        triangles = _turned_alike(_without_t_junctions(points, triangles))
    used, compact = np.unique(np.array(triangles, dtype=np.int64), return_inverse=True)
    mesh = Mesh(points[used], compact.reshape(-1, 3))
    return mesh if mesh.volume >= 0 else replace(mesh, triangles=mesh.triangles[:, ::-1])


def _triangulated(points: Array, face: Face) -> list[Triangle]:
    import manifold3d

    loops = [
        [n for n, after in zip(loop, [*loop[1:], *loop[:1]], strict=True) if n != after] for loop in face
    ]
    loops = [loop for loop in loops if len(loop) > 2]
    if len(loops) == 1 and len(loops[0]) == 3:
        return [(loops[0][0], loops[0][1], loops[0][2])]
    if len(loops) == 1 and len(loops[0]) == 4 and _splits_along_ac(*points[loops[0]].tolist()):
        a, b, c, d = loops[0]
        return [(a, b, c), (a, c, d)]
    normals = [_area_vector(points[loop]) for loop in loops]
    normal = max(normals, key=lambda each: float(each @ each), default=np.zeros(3))
    if normal @ normal < 1e-22:
        return []
    loops = [
        loop if n is normal or n @ normal < 0 else loop[::-1] for loop, n in zip(loops, normals, strict=True)
    ]
    plane = transform_at(z=normal.tolist(), x=np.eye(3)[np.abs(normal).argmin()].tolist())[:3, :2]
    corners = [n for loop in loops for n in loop]
    found = manifold3d.triangulate([points[loop] @ plane for loop in loops])
    return [(corners[a], corners[b], corners[c]) for a, b, c in np.asarray(found).tolist()]


def _splits_along_ac(a: list[float], b: list[float], c: list[float], d: list[float]) -> bool:
    """Return whether b and d lie on opposite sides of the diagonal from a to c."""
    diagonal, one, other = ([q - p for p, q in zip(a, end, strict=True)] for end in (c, b, d))
    return _dot(diagonal, diagonal) * _dot(one, other) - _dot(diagonal, one) * _dot(diagonal, other) < -1e-20


def _dot(u: list[float], v: list[float]) -> float:
    return u[0] * v[0] + u[1] * v[1] + u[2] * v[2]


def _area_vector(loop: Array) -> Array:
    spokes = loop - loop[0]
    products = spokes[:-1].T @ spokes[1:]
    return np.array([products[i, j] - products[j, i] for i, j in ((1, 2), (2, 0), (0, 1))])


def _edges(triangle: Triangle) -> list[tuple[int, int]]:
    a, b, c = triangle
    return [(a, b), (b, c), (c, a)]


def _open_edges(triangles: list[Triangle]) -> set[tuple[int, int]]:
    edges = {edge for triangle in triangles for edge in _edges(triangle)}
    return {(a, b) for a, b in edges if (b, a) not in edges}


def _without_doubles(triangles: list[Triangle]) -> list[Triangle]:
    """Return each triangle once, unless the doubled ones are where two solids touch."""
    once = list({frozenset(triangle): triangle for triangle in triangles}.values())
    if len(once) == len(triangles):
        return triangles
    uses = Counter(frozenset(edge) for triangle in once for edge in _edges(triangle))
    return once if set(uses.values()) == {2} else triangles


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
    at_once = _PAIRS_AT_ONCE // len(corners) + 1
    for some in (edges[n : n + at_once] for n in range(0, len(edges), at_once)):
        a, b = np.array(some).T
        runs, spokes = (points[b] - points[a])[:, None], points[corners] - points[a, None]
        shares = (spokes * runs).sum(axis=2) / (runs * runs).sum(axis=2)
        is_on = np.square(spokes - shares[..., None] * runs).sum(axis=2) < (10 * NOISE) ** 2
        rows, columns = np.nonzero(is_on & (shares > 0) & (shares < 1) & (corners != b[:, None]))
        for n in np.argsort(shares[rows, columns]).tolist():
            stops.setdefault(some[rows[n]], []).append(int(corners[columns[n]]))
    return stops


def _turned_alike(triangles: list[Triangle]) -> list[Triangle]:
    """Return the triangles, flipping those that disagree with their neighbours about which side is out."""
    sharing: dict[frozenset[int], list[int]] = defaultdict(list)
    for n, triangle in enumerate(triangles):
        for edge in _edges(triangle):
            sharing[frozenset(edge)].append(n)
    turned: dict[int, Triangle] = {}
    for seed, triangle in enumerate(triangles):
        pending = [] if seed in turned else [seed]
        turned.setdefault(seed, triangle)
        while pending:
            for edge in _edges(turned[pending.pop()]):
                pair = sharing[frozenset(edge)]
                for n in pair if len(pair) == 2 else ():
                    if n not in turned:
                        a, b, c = triangles[n]
                        turned[n] = (c, b, a) if edge in _edges((a, b, c)) else (a, b, c)
                        pending.append(n)
    return [turned[n] for n in range(len(triangles))]


def faces_of(mesh: Mesh) -> list[list[list[int]]]:
    """Join the mesh's triangles in each plane into faces. Each face lists its loops, the outer one first."""
    a, b, c = mesh.points[mesh.triangles].transpose(1, 0, 2)
    normals = np.cross(b - a, c - a)
    normals /= np.maximum(np.linalg.norm(normals, axis=1, keepdims=True), 1e-30)
    keys = (np.round(np.column_stack([normals, (normals * a).sum(axis=1)]), 6) + 0.0).tolist()
    planes: dict[tuple[float, ...], list[Triangle]] = defaultdict(list)
    for key, (p, q, r) in zip(keys, mesh.triangles.tolist(), strict=True):
        planes[tuple(key)].append((p, q, r))
    faces = []
    for key, triangles in planes.items():
        loops = _loops(_open_edges(triangles))
        areas = [float(_area_vector(mesh.points[loop]) @ key[:3]) for loop in loops]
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
