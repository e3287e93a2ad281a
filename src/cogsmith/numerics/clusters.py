"""Points that lie together, without the import time of SciPy."""

import numpy as np

from cogsmith.numerics.arrays import Floats, Ints

_SKEW = np.sqrt([2, 3, 5]) / np.sqrt(10)
"""A unit direction that no face of a part is likely to stand square to."""


def first_of_cluster(points: Floats, within: float) -> Ints:
    """For each of (n, 3) points, the lowest index that it is linked to by steps of at most `within`.

    Points are sorted along one direction, and only those that are close in it are compared.

    >>> first_of_cluster(np.array([[0, 0, 0], [5, 0, 0], [0, 0, 0.2], [0, 0, 0.1]]), 0.11).tolist()
    [0, 1, 0, 0]
    """
    along = points @ _SKEW
    order = np.argsort(along)
    along = np.append(along[order], np.inf)
    links = [np.empty((2, 0), np.int64)]
    places = np.arange(len(points))
    ahead = 1
    while len(places := places[along[places + ahead] - along[places] <= within]):
        pairs = order[np.array([places, places + ahead])]
        apart = points[pairs[0]] - points[pairs[1]]
        links.append(pairs[:, np.einsum("ij,ij->i", apart, apart) <= within**2])
        ahead += 1
    one, other = np.hstack(links)
    first = np.arange(len(points))
    while (first[one] != first[other]).any():
        least = np.minimum(first[one], first[other])
        np.minimum.at(first, one, least)
        np.minimum.at(first, other, least)
        first = first[first]
    return first
