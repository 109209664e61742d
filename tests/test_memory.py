"""No analysis leaves its histories behind, not even until the garbage collector comes round."""

import gc

import pytest

from benchmarks.memory import ANALYSES
from cokesim.oven.cycle import Cycle


def cycles_alive():
    return sum(isinstance(each, Cycle) for each in gc.get_objects())


@pytest.mark.parametrize("name", ANALYSES)
def test_no_history_outlives_its_analysis(name):
    gc.collect()
    gc.disable()
    try:
        before = cycles_alive()
        ANALYSES[name]()
        assert cycles_alive() == before
    finally:
        gc.enable()
