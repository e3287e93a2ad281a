"""Design, cut and check gears and the drives around them.

Each kind's class (`Gear`, `NoncircularPair`, ...) and the names below load on first use.
"""

import sys
from importlib import import_module
from typing import TYPE_CHECKING, Any

from cogsmith._moved import MovedModules

if TYPE_CHECKING:
    from cogsmith.design.files import load as load
    from cogsmith.design.files import loads as loads
    from cogsmith.errors import InputError as InputError
    from cogsmith.kinds.bearing import Bearing as Bearing
    from cogsmith.kinds.bevel_pair import BevelPair as BevelPair
    from cogsmith.kinds.concept import Concept as Concept
    from cogsmith.kinds.cycloid_drive import CycloidDrive as CycloidDrive
    from cogsmith.kinds.freewheel import Freewheel as Freewheel
    from cogsmith.kinds.gear import Gear as Gear
    from cogsmith.kinds.gear_coupling import GearCoupling as GearCoupling
    from cogsmith.kinds.gear_pair import GearPair as GearPair
    from cogsmith.kinds.gear_scan import GearScan as GearScan
    from cogsmith.kinds.gear_stack import GearStack as GearStack
    from cogsmith.kinds.gear_train import GearTrain as GearTrain
    from cogsmith.kinds.gearbox import Gearbox as Gearbox
    from cogsmith.kinds.hand_lever import HandLever as HandLever
    from cogsmith.kinds.harmonic_drive import HarmonicDrive as HarmonicDrive
    from cogsmith.kinds.lantern_pair import LanternPair as LanternPair
    from cogsmith.kinds.noncircular_gear import NoncircularGear as NoncircularGear
    from cogsmith.kinds.noncircular_pair import NoncircularPair as NoncircularPair
    from cogsmith.kinds.noncircular_rack import NoncircularRack as NoncircularRack
    from cogsmith.kinds.noncircular_train import NoncircularTrain as NoncircularTrain
    from cogsmith.kinds.planetary import Planetary as Planetary
    from cogsmith.kinds.rack import Rack as Rack
    from cogsmith.kinds.revolved_scan import RevolvedScan as RevolvedScan
    from cogsmith.kinds.sizing import Sizing as Sizing
    from cogsmith.kinds.spiroid import Spiroid as Spiroid
    from cogsmith.kinds.support_plate import SupportPlate as SupportPlate
    from cogsmith.kinds.wolfrom import Wolfrom as Wolfrom
    from cogsmith.kinds.worm_pair import WormPair as WormPair
    from cogsmith.result import Result as Result
    from cogsmith.studies.study import Study as Study

    __version__: str

sys.meta_path.append(MovedModules())

_HOMES = {
    "InputError": "cogsmith.errors",
    "Result": "cogsmith.result",
    "load": "cogsmith.design.files",
    "loads": "cogsmith.design.files",
}


def _kinds_by_class() -> dict[str, str]:
    from cogsmith.design import catalog

    return {catalog.class_name(kind): kind for kind in catalog.kind_names()}


# Hidden from type checkers, which would else accept any name.
if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name in _HOMES:
            return getattr(import_module(_HOMES[name]), name)
        if name == "__version__":
            return import_module("importlib.metadata").version("cogsmith")
        if name == "__all__":
            return [*_HOMES, *_kinds_by_class()]
        if name[:1].isupper() and (kind := _kinds_by_class().get(name)):
            # Kept, so that the folder of kinds is searched only once.
            globals()[name] = import_module("cogsmith.design.catalog").kind_class(kind)
            return globals()[name]
        raise AttributeError(f"module 'cogsmith' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted([*_HOMES, *_kinds_by_class(), "__version__"])
