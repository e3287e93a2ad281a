"""Outlines that repeat about the origin."""

import numpy as np

from cogsmith.geometry.outline import Edge, Outline, Role
from cogsmith.numerics.arrays import turns


def all_round(piece: Outline, count: int, sense: int = 1) -> Outline:
    """An open chain of edges and its copies, each a tooth. A `sense` of −1 goes round clockwise."""
    return turned_copies(piece, count, sense * 2 * np.pi / count)


def turned_copies(piece: Outline, count: int, step: float) -> Outline:
    """`count` copies of an open chain of edges, `step` radians apart. Each is a tooth."""
    copies = np.arange(count)
    size = len(piece.points)
    turn = turns(step * copies)[:, None]
    return Outline(
        (turn * piece.points).ravel(),
        (turn * piece.normals).ravel(),
        np.tile(piece.curvature, count),
        np.append(size * copies[:, None] + piece.starts[:-1], size * count),
        np.tile(piece.roles, count),
        np.repeat(copies, len(piece.roles)),
    )


def mirrored_tooth(rising: Outline, tip: Edge | None = None) -> Outline:
    """A symmetric tooth on +x, from the edges of its clockwise side and the `tip` between both sides."""
    falling = [
        Edge(
            edge.points[::-1].conj(),
            edge.normals[::-1].conj(),
            edge.curvature[::-1],
            Role.DRIVE_FLANK if edge.role == Role.COAST_FLANK else edge.role,
        )
        for edge in rising.edges[::-1]
    ]
    return Outline.from_edges([*rising.edges, *([tip] if tip else []), *falling])
