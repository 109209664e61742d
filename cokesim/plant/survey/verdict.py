"""The sentences about a battery's walls."""

import numpy as np

from cokesim.plant.survey.advice import Advice
from cokesim.plant.survey.days import BOTH, COKE, PUSHER
from cokesim.plant.survey.measures import END_WALLS_WITHIN, SIDES
from cokesim.plant.survey.odd_walls import WORTH_MENDING, Finding, Findings, lasting_spread
from cokesim.plant.survey.reading import Surveys
from cokesim.plant.survey.words import day_label
from cokesim.wording import Words, listing, say, say_n

MOST_NAMED = 5  # walls with a sentence of their own
MOST_LISTED = 12  # walls in one sentence
VIEWS = (*SIDES, say("Both sides"))


def _how_far(wall: int, finding: Finding) -> Words:
    now = finding.now
    if now.tilted:
        return say(
            "Wall {wall} is out by {pusher:+.0f K} on the pusher side and by {coke:+.0f K} on the coke side.",
            wall=wall,
            pusher=now.offs[PUSHER],
            coke=now.offs[COKE],
        )
    off, side = abs(now.out_k), VIEWS[now.view]
    if now.out_k > 0:
        return say("Wall {wall} is {off:.0f K} too hot ({side:lower}).", wall=wall, off=off, side=side)
    return say("Wall {wall} is {off:.0f K} too cold ({side:lower}).", wall=wall, off=off, side=side)


def _about_ovens(ovens: list[int], advice: Advice) -> str:
    hours = advice.effect.later_h
    if not ovens or hours < 0.05:
        return ""
    return say_n(
        "Oven {ovens} is ready {hours:.1f h} later.",
        "Ovens {ovens} are ready {hours:.1f h} later.",
        len(ovens),
        ovens=listing(ovens, "and"),
        hours=hours,
    )


def what_to_do(advice: Advice) -> Words:
    """One sentence, for the verdict and the table."""
    gas = advice.effect.gas_change_pct
    if advice.action == "confirm":
        return say("Confirm it on another day.")
    if advice.action == "inspect":
        return say("Check its nozzles, air and regenerators.")
    if advice.action == "read_other_side":
        return say("Read its other side before a trim.")
    if advice.limit is None:
        return say("Change its gas by {gas:+.1f} %.", gas=gas)
    if advice.action == "at_limit":
        return say("No trim: it would pass a limit ({limit}).", limit=advice.limit.words)
    return say("Change its gas by only {gas:+.1f} %, to keep to a limit ({limit}).", gas=gas, limit=advice.limit.words)


def about_odd_wall(wall: int, finding: Finding, advice: Advice, ovens: list[int]) -> Words:
    return listing([_how_far(wall, finding), _about_ovens(ovens, advice), what_to_do(advice)], " ")


def numbers_of(walls: list[int]) -> Words:
    """The first few of some walls, as a sentence lists them."""
    if len(walls) <= MOST_LISTED:
        return listing(walls, "and")
    return say("{walls} and {count} more", walls=listing(walls[:MOST_LISTED]), count=len(walls) - MOST_LISTED)


def _about_change(found: Surveys, finding: Finding) -> str:
    """Of a wall that was out and no longer is."""
    if finding.before is None:
        return ""
    wall, day = int(found.walls[finding.place]), day_label(found.day_names()[finding.since])
    was, now = finding.before.out_k, finding.now.offs[finding.before.view]
    if finding.mended:
        return say(
            "Wall {wall} went from {was:+.0f K} to {now:+z.0f K} as of {day}: its trim or repair worked.",
            wall=wall,
            was=was,
            now=now,
            day=day,
        )
    return say(
        "Wall {wall} was out by {was:+.0f K} and changed as of {day}: keep surveying it.", wall=wall, was=was, day=day
    )


def _nothing_found(findings: Findings) -> Words:
    if not findings.daily.freedom:
        return say("One survey cannot tell a wall that is out from scatter.")
    if any(finding.now.state != "scatter" or finding.before for finding in findings.walls):
        return say("No wall is shown to need a trim now.")
    if spread := lasting_spread(findings.daily):
        return say("The walls keep offsets of about {spread:.0f K}, but none is shown to need a trim.", spread=spread)
    return say("No wall stays out by more than scatter explains.")


def about_walls(found: Surveys, findings: Findings, odd: list[Words]) -> list[str]:
    """The verdict's lines on the walls. `odd` are those of the walls that are out, worst first."""
    lines: list[str] = [*odd[:MOST_NAMED]] if odd else [_nothing_found(findings)]
    if len(odd) > MOST_NAMED:
        more = len(odd) - MOST_NAMED
        lines.append(say_n("{n} more wall is out: see the table.", "{n} more walls are out: see the table.", more))

    def walls_in(state: str) -> list[int]:
        return [int(found.walls[each.place]) for each in findings.walls if each.now.state == state]

    out = [each.now for each in findings.walls if each.now.state == "out"]
    if any(now.tilted or (now.view != BOTH and np.isfinite(now.offs[:BOTH]).all()) for now in out):
        lines.append(say("A wall's gas cock moves both sides, so it does not mend a fault on one side."))
    lines += [_about_change(found, each) for each in no_longer_out(findings)[:MOST_NAMED]]
    if small := walls_in("small"):
        lines.append(
            say(
                "Walls that are steadily out, but too little for a trim (about {worth:.0f K} or less): {walls}.",
                worth=WORTH_MENDING,
                walls=numbers_of(small),
            )
        )
    if ends := walls_in("end"):
        lines.append(
            say(
                "End walls that run colder, within the {allowed:.0f K} that is allowed them: {walls}.",
                allowed=END_WALLS_WITHIN,
                walls=numbers_of(ends),
            )
        )
    return lines


def no_longer_out(findings: Findings) -> list[Finding]:
    """The walls that were out up to their last change and are not shown to be now, the latest change first."""
    found = [each for each in findings.walls if each.before and each.before.state == "out" and each.now.state != "out"]
    return sorted(found, key=lambda each: -each.since)


def about_wave(findings: Findings) -> str:
    if findings.wave is None:
        return ""
    return say(
        "A pushing wave of ±{size:.0f K}, as from the order {order}, was taken out before the walls were judged.",
        size=findings.wave.amplitude_k,
        order=findings.wave.order,
    )
