"""Which walls are hot or cold as they are now, on which side, and which have changed."""

from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np

from cokesim.base.arrays import Array
from cokesim.plant.survey.days import BOTH, COKE, PUSHER, Daily, daily, lone_jumps
from cokesim.plant.survey.measures import END_WALLS_WITHIN, deviations, mean
from cokesim.plant.survey.reading import Surveys
from cokesim.plant.survey.wave import Wave, pushing_wave

WORTH_MENDING = 10.0  # K; walls of a good battery differ by about 6
WORTH_NAMING = 4.0  # K; given enough days, every wall differs from the mean by something
FALSE_ALARMS = 0.05  # the chance that scatter alone singles out any wall of the battery
FALSE_CHANGES = 0.01  # the chance that it makes any wall seem to change
USUALLY_OUT = 10  # walls of a battery, among which a mended one is sought
DOUBT = 0.02  # the chance that scatter holds back the trim of a wall for a day, since it seems to be mending
LEAST_DAYS = 2  # on which a wall must have been read before a trim is firm
SIDE_NAMES = ("pusher", "coke", "both")  # of the views, in summaries

# "end" is an end wall that is cold within its allowance. "scatter" is all that the readings cannot tell from the mean.
State = Literal["out", "small", "end", "scatter"]


class Standing(NamedTuple):
    """How a wall stands over some days."""

    state: State
    view: int  # PUSHER, COKE or BOTH
    offs: Array  # K from the side's mean, by view
    tilted: bool = False  # out on both sides, but hot on one and cold on the other

    @property
    def out_k(self) -> float:
        """How far the wall is out where it is out. Of a tilted wall, that is its worse side."""
        return float(max(self.offs[:BOTH], key=abs) if self.tilted else self.offs[self.view])


class Finding(NamedTuple):
    place: int  # among the walls
    now: Standing
    since: int  # the day of its last change; 0 if it has not changed
    before: Standing | None  # up to its last change
    is_firm: bool  # it has been read on enough days since, also lately, and is not on its way back

    @property
    def mended(self) -> bool:
        """Whether it was out, and now is near the mean on both sides or at least on that of its fault."""
        if self.before is None or self.before.state != "out" or self.now.state == "out":
            return False
        offs = self.now.offs[:BOTH] if self.before.tilted else self.now.offs[self.before.view]
        return self.now.state == "end" or bool(np.all(np.abs(offs) <= WORTH_MENDING))


class Findings(NamedTuple):
    walls: list[Finding]
    daily: Daily
    wave: Wave | None
    jumps: Array  # the lone jumps that were left out, by survey, side and wall


def _by_chance(chance: float, freedom: int) -> float:
    """The number of standard errors that scatter passes, in either direction, with this chance."""
    from scipy.stats import t

    return float(t.isf(chance / 2, max(freedom, 1)))


def _standing(offs: Array, errors: Array, needed: float, is_end_wall: bool) -> Standing:
    """The state of a wall with these means and standard errors by view. `needed` standard errors rule out scatter."""
    sizes = np.nan_to_num(np.abs(offs))
    steady = (sizes > needed * errors) & (sizes >= WORTH_NAMING)
    allowed = np.where(is_end_wall & (offs < 0), END_WALLS_WITHIN, WORTH_MENDING)
    out = steady & (sizes - errors > allowed)  # a wall on the edge would be in one day, and out the next

    worse = PUSHER if sizes[PUSHER] >= sizes[COKE] else COKE
    other = COKE if worse == PUSHER else PUSHER
    same_way = offs[PUSHER] * offs[COKE] > 0
    if out[PUSHER] and out[COKE]:
        return Standing("out", BOTH, offs, tilted=not same_way)
    # Of "the other side is as far out" and "the other side is sound", the nearer one is taken.
    is_whole_wall = same_way and sizes[other] >= sizes[worse] / 2
    view = BOTH if is_whole_wall else worse
    if not steady.any():
        return Standing("scatter", view, offs)
    if steady[other] and not steady[worse] and not is_whole_wall:  # the worse side was seldom read
        view = other
    if out[:BOTH].any() or out[view]:
        return Standing("out", view, offs)
    return Standing("end" if sizes[view] > WORTH_MENDING and allowed[view] > WORTH_MENDING else "small", view, offs)


def _strongest_change(days: Daily, wall: int, start: int, end: int, needed: float) -> int | None:
    """The day between `start` and `end` from which a wall differs most from before, if scatter cannot explain that.

    A wall that was out is expected to be trimmed, so less evidence is asked for its return.
    """
    weights = days.weights[start:end, :, wall]
    sums = np.nan_to_num(days.offs[start:end, :, wall]) * weights
    if len(weights) < 2:
        return None
    # By the day of the change, and by view.
    early, late = np.cumsum(weights, axis=0)[:-1], np.cumsum(weights[::-1], axis=0)[-2::-1]
    early, late = np.where(early > 0, early, np.nan), np.where(late > 0, late, np.nan)
    before, after = np.cumsum(sums, axis=0)[:-1] / early, np.cumsum(sums[::-1], axis=0)[-2::-1] / late
    evidence = np.abs(after - before) / np.sqrt(1 / early + 1 / late)

    was_out = (np.abs(before) > WORTH_MENDING) & (np.abs(before) * np.sqrt(early) > needed)
    returns = was_out & (np.abs(after) < np.abs(before) / 2)
    for_return = _by_chance(2 * FALSE_CHANGES / evidence.size / USUALLY_OUT, days.freedom)  # in one direction
    for_any = _by_chance(FALSE_CHANGES / evidence.size / days.offs.shape[-1], days.freedom)
    changed = (evidence > np.where(returns, for_return, for_any)) & (np.abs(after - before) >= WORTH_NAMING)
    if not changed.any():
        return None
    return start + 1 + int(np.where(changed, evidence, 0).max(axis=1).argmax())


def _changes(days: Daily, wall: int, start: int, end: int, needed: float) -> list[int]:
    """The days on which a wall changed, in their order (binary segmentation)."""
    day = _strongest_change(days, wall, start, end, needed)
    if day is None:
        return []
    return [*_changes(days, wall, start, day, needed), day, *_changes(days, wall, day, end, needed)]


def _is_fading(days: Daily, wall: int, since: int, view: int) -> bool:
    """Whether a wall's last day or two are under half as far out as those before. It may just have been trimmed."""
    count, needed = len(days.offs), _by_chance(DOUBT, days.freedom)
    for split in range(max(count - 2, since + 1), count):
        (before, error_before), (after, error_after) = days.over(since, split, wall), days.over(split, None, wall)
        drop = (before[view] - after[view]) * np.sign(before[view])
        if drop > max(abs(before[view]) / 2, needed * np.hypot(error_before[view], error_after[view])):
            return True
    return False


def _finding(days: Daily, wall: int, needed: float) -> Finding:
    count, _, walls = days.offs.shape
    spans = list(pairwise([0, *_changes(days, wall, 0, count, needed), count]))
    *earlier, now = (_standing(*days.over(*span, wall), needed, wall in (0, walls - 1)) for span in spans[-2:])
    since = spans[-1][0]
    read = np.isfinite(days.offs[since:, :BOTH, wall])  # by day and side
    is_known = read.sum(axis=0).min() >= LEAST_DAYS and read[-LEAST_DAYS:].any()
    is_firm = bool(is_known) and now.state == "out" and not _is_fading(days, wall, since, now.view)
    return Finding(wall, now, since, earlier[0] if earlier else None, is_firm)


def judge_walls(found: Surveys, stated_order: str = "") -> Findings:
    """How each wall stands, once the pushing wave and lone jumps are taken out. Each view has a t test."""
    offs, day_numbers = deviations(found.readings), found.day_numbers()
    wave = pushing_wave(offs, found.walls, day_numbers, stated_order)
    if wave:
        offs = offs - wave.values
    jumps = lone_jumps(offs)
    days = daily(np.where(jumps, np.nan, offs), day_numbers)
    if wave:  # its sines and cosines have taken up some of the scatter, which is still there
        days = days._replace(weights=days.weights * (1 - 2 * len(wave.frequencies) / len(found.walls)))
    needed = _by_chance(FALSE_ALARMS / len(SIDE_NAMES) / len(found.walls), days.freedom)
    return Findings([_finding(days, wall, needed) for wall in range(len(found.walls))], days, wave, jumps)


def lasting_spread(days: Daily) -> float:
    """The standard deviation of the inner walls' own offsets in K, or 0 if scatter explains how they differ."""
    from scipy.stats import f

    inner = [days.over(0, None, wall) for wall in range(1, days.offs.shape[-1] - 1)]
    if len(inner) < 2 or not days.freedom:
        return 0.0
    offs, errors = np.array(inner)[..., :BOTH].transpose(1, 0, 2)
    if not mean((offs / errors) ** 2) > f.isf(FALSE_CHANGES, len(inner), days.freedom):
        return 0.0
    return float(np.sqrt(max(float(mean(offs**2 - errors**2)), 0)))
