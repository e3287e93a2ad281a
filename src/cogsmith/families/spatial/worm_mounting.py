"""A worm and its gear on the shafts of a gearbox."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from cogsmith.analysis.drives.mesh_forces import MeshForce, sliding_force
from cogsmith.analysis.drives.mounting import Mounting, Seat
from cogsmith.analysis.drives.transmission import Shaft
from cogsmith.analysis.spatial.worm_mesh import ContactLines
from cogsmith.families.mounted_pair import Member, MountedPair, bore_keys
from cogsmith.families.spatial.worm_keys import WormKeys
from cogsmith.numerics.arrays import Floats


def worm_mounting(
    keys: WormKeys,
    members: tuple[Member, Member],
    module: float,
    mass: float,
    lines: Sequence[ContactLines | None],
    standing: Floats,
    is_reversible: bool,
) -> Mounting:
    """`lines` are the drive and the coast flank's, in a frame that `standing` places in the assembly."""
    drive, coast = lines
    forces = None
    if keys.load and drive:
        forward, backward = (
            _force(keys.load.torque, keys.friction, flank, standing, members[0].shaft, sense)
            for flank, sense in ((drive, 1), (coast or drive, -1))
        )
        forces = forward, backward
    mounting = MountedPair(members, keys.body, keys.material, module, mass, forces, is_reversible).mounting()
    return replace(mounting, output=replace(mounting.output, is_rated_after_losses=True))


def _force(
    torque: float, friction: float, lines: ContactLines, standing: Floats, shaft: Shaft, sense: int
) -> MeshForce:
    turn = standing[:3, :3].T
    points = lines.points @ turn + standing[:3, 3]
    worm = lines.worm_velocity @ turn
    way = sense * np.sign((np.cross(shaft.axis, points - shaft.origin) * worm).sum())
    gear = lines.gear_velocity @ turn
    return sliding_force(
        torque, points, lines.normals @ turn, lines.lengths, way * worm, way * gear, friction
    )


def shaft_keys(keys: WormKeys, input: Seat, output: Seat) -> dict[str, Any]:
    """The worm's own bending is rated between the bearings that it has in the gearbox."""
    changes = bore_keys(keys.body, (input, output))
    if keys.load and input.bearing_span and keys.rating.bearing_span is None:
        changes["rating.bearing_span"] = round(input.bearing_span, 3)
    return changes
