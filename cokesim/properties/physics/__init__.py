"""The kinds of physics: one file each, with its constants and its sources."""

from cokesim.properties.physics.monograph import MONOGRAPH
from cokesim.properties.physics.plant import PLANT

PHYSICS = {"monograph": MONOGRAPH, "plant": PLANT}
