"""However a file is damaged, its reader gives finite numbers or a short refusal with a remedy."""

import logging
import os
from random import Random

import numpy as np
import pytest
from inputs.damage import damaged
from inputs.sound_files import FILES

from cogsmith.errors import InputError

CASES = 3000 if os.environ.get("COGSMITH_THOROUGH") else 8


@pytest.mark.filterwarnings("error::RuntimeWarning", "error::UserWarning")
@pytest.mark.parametrize("name", FILES)
def test_a_damaged_file_is_read_or_refused(name, caplog):
    # ezdxf logs the damaged bytes, which a parallel run cannot pass on with the test's report.
    caplog.set_level(logging.CRITICAL, "ezdxf")
    if name == "v73.mat":
        pytest.importorskip("h5py")
    make, read = FILES[name]
    data = make()
    read(data, name)
    for case in range(CASES):
        try:
            numbers = read(damaged(data, Random(f"{name} {case}")), name)
        except InputError as error:
            assert all(fault.remedy and len(str(fault)) < 1500 for fault in error.faults), case
        else:
            assert all(np.isfinite(each).all() for each in numbers), case
