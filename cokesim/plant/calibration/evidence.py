"""What a plant knows of its oven, and how the model is run for comparison with that."""

import math
from dataclasses import dataclass
from typing import Annotated, NamedTuple

import numpy as np

from cokesim.base.arrays import Array
from cokesim.base.constants import HOUR
from cokesim.errors import InputError
from cokesim.inputs import Number, Settings, Tick
from cokesim.operating.frontier import fired_for
from cokesim.operating.well_coked import Goal
from cokesim.oven.firing import scheduled
from cokesim.oven.modes import rounded, within_limits
from cokesim.oven.result import Result, simulate
from cokesim.plant.logs.probes import Probe, residuals
from cokesim.scenario import Scenario
from cokesim.wording import say

ERRORS = {"coking_time_h": 0.2, "fuel_heat_mj_kg": 0.04, "coke_kg_t": 3.0}  # standard errors of the plant's figures
# The groups of the form.
KNOWN, FIT, WITH_LOG = say("The plant's figures, as far as known"), say("Factors to fit"), say("If there is a log")


class PlantFigures(Settings):
    """What a plant states of its oven, and which factors may be moved to match that."""

    # fmt: off
    coking_time_h: Annotated[float | None, Number(
        say("Coking time"), "h", 4, 90, optional=True, group=KNOWN,
        help=say("From charging until the axis is at the scenario's push temperature."))] = None
    soaking_time_h: Annotated[float, Number(
        say("Soaking time"), "h", 0, 10, group=KNOWN, help=say("From when the coke is ready to the push."))] = 0.0
    flue_temperature_c: Annotated[float | None, Number(
        say("Flue reading"), "°C", 800, 1600, optional=True, group=KNOWN,
        help=say("The model is held at this mean."))] = None
    fuel_heat_mj_kg: Annotated[float | None, Number(
        say("Heat consumption"), "MJ/kg dry", 1, 10, optional=True, group=KNOWN,
        help=say("Net heat of the fuel."))] = None
    coke_kg_t: Annotated[float | None, Number(
        say("Coke yield"), "kg/t dry", 550, 950, optional=True, group=KNOWN)] = None
    fit_charge_conductivity_factor: Annotated[str, Tick(say("Charge conductivity"), group=FIT)] = "yes"
    fit_wall_conductivity_factor: Annotated[str, Tick(say("Wall conductivity"), group=FIT)] = "yes"
    fit_flue_reading_offset_k: Annotated[str, Tick(say("Flue reading offset"), group=FIT)] = "yes"
    fit_regenerator_effectiveness: Annotated[str, Tick(say("Regenerator effectiveness"), group=FIT)] = "yes"
    fit_volatile_yield_factor: Annotated[str, Tick(say("Volatile yield"), group=FIT)] = "yes"
    log_error_k: Annotated[float, Number(
        say("Error of a reading"), "K", 0.5, 200, group=WITH_LOG, help=say("As a standard deviation."))] = 10.0
    # fmt: on


class Runs(NamedTuple):
    """The model's cycles for one set of factors: one to compare with the log, and one with the figures."""

    for_log: Result | None
    for_figures: Result | None

    @property
    def shown(self) -> Result:
        """The one that a report describes: that for the log, if there is one."""
        return next(run for run in self if run is not None)


def _gas_flow(s: Scenario, fuel_heat_mj_kg: float, hours: float) -> float:
    """The gas flow that burns this much heat for each kilogram of coal in a cycle of so many hours."""
    coal_kg = s.chamber_length_m * s.chamber_height_m * s.half_width_mm / 1e3 * s.bulk_density_kg_m3
    seconds_at_full_flow = hours * HOUR * scheduled(s.gas_schedule, np.array([0.0, 1.0]))[0]
    moles = 1e6 * fuel_heat_mj_kg * coal_kg / s.fuel_gas().heating_value
    return rounded("gas_flow_mol_s", moles / seconds_at_full_flow)


@dataclass
class Evidence:
    """All that a fit is judged by. Where the plant's figures leave something open, the scenario supplies it."""

    plant: PlantFigures
    probes: list[Probe]
    today: Result  # the scenario as it was given

    @property
    def given(self) -> dict[str, float]:
        """The plant's figures that the fit is to match, by name."""
        return {name: value for name in ERRORS if (value := getattr(self.plant, name)) is not None}

    @property
    def soak(self) -> float:
        """The soaking time in hours: the plant's if it states either of its times, or else the scenario's."""
        if self.plant.coking_time_h or self.plant.soaking_time_h:
            return self.plant.soaking_time_h
        return round(self.today.summary["soaking_time_h"] or 0, 2)

    @property
    def firing_is_known(self) -> bool:
        """Whether anything tells how hard the oven is fired. A scenario's gas flow alone is taken as a guess."""
        plant, s = self.plant, self.today.scenario
        return bool(plant.flue_temperature_c or plant.fuel_heat_mj_kg or self.probes or s.heating != "gas_flow")

    def bears_on(self, factor: str) -> bool:
        """Whether the plant has measured what this factor stands for.

        Nearly every factor moves every figure a little. Without this, a wrong coking time would be blamed on the yield.
        """
        plant, logged = self.plant, bool(self.probes)
        if factor == "volatile_yield_factor":
            return plant.coke_kg_t is not None
        if factor in ("regenerator_effectiveness", "standing_loss_w_m2k"):
            return logged or plant.fuel_heat_mj_kg is not None
        return logged or (plant.coking_time_h is not None and self.firing_is_known)

    def fired(self) -> Scenario:
        """The scenario, fired as the plant was."""
        plant, s = self.plant, self.today.scenario
        hours = plant.coking_time_h + self.soak if plant.coking_time_h else self.today.figure("cycle_time_h")
        if plant.flue_temperature_c or plant.fuel_heat_mj_kg:
            s.need_periodic(say("Fitting to a mean flue reading or a heat consumption"))
        if plant.flue_temperature_c:
            return s.replace(heating="flue_temperature", flue_temperature_c=plant.flue_temperature_c)
        if plant.fuel_heat_mj_kg and s.heating == "gas_flow":
            gas_flow = _gas_flow(s, plant.fuel_heat_mj_kg, hours)
            return within_limits(s.model_copy(update={"gas_flow_mol_s": gas_flow}))
        if self.firing_is_known:
            return s
        if self.today.summary["coking_time_h"] and not plant.coking_time_h:  # it cokes, and no time is asked for
            return s
        found = fired_for(s, hours, Goal(soak_h=self.soak))
        if found is None:
            raise InputError(
                say("No gas flow cokes this charge in {time:g h}. Check the size of the chamber.", time=hours)
            )
        return s.replace(gas_flow_mol_s=rounded("gas_flow_mol_s", found.gas_flow_mol_s))

    def run(self, s: Scenario) -> Runs:
        """The model's cycles to compare with.

        A log is compared with the scenario's own cycle, and the figures with an oven that is pushed once it is ready
        and has soaked. Without a coking time, the log's cycle serves for both.
        """
        for_log = simulate(s) if self.probes else None
        if not self.given or (for_log and not self.plant.coking_time_h):
            return Runs(for_log, for_log)
        return Runs(for_log, simulate(s.replace(push="axis_temperature", soaking_time_h=self.soak)))

    def modelled(self, result: Result, name: str) -> float:
        """The model's value for one of the plant's figures."""
        if name == "coking_time_h":
            # Not the summary's coking time, which is missing where the coke is never ready. A fit needs a number.
            return result.figure("cycle_time_h") - self.soak
        return result.figure(name)

    def misses(self, runs: Runs) -> Array:
        """Measured less modelled, in standard errors, for each reading of the log and each figure."""
        parts = [np.empty(0)]
        if runs.for_log:
            parts += [residuals(runs.for_log, probe) / self.plant.log_error_k for probe in self.probes]
        if result := runs.for_figures:
            of_figures = [(value - self.modelled(result, name)) / ERRORS[name] for name, value in self.given.items()]
            parts.append(np.array(of_figures))
        return np.concatenate(parts)

    def to_apply(self, runs: Runs) -> Scenario:
        """The oven that was fitted, pushed by the clock again if the user's scenario is."""
        result = runs.shown
        if runs.for_log or self.today.scenario.push == "axis_temperature":
            return result.scenario
        hours = math.ceil(100 * result.figure("cycle_time_h")) / 100  # upward, so that the coke is still ready
        soak = self.today.scenario.soaking_time_h
        return result.scenario.replace(push="cycle_time", cycle_time_h=hours, soaking_time_h=soak)
