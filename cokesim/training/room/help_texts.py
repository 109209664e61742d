"""What each control, figure and chart of the control room means. Its tips and the guided tour both say it."""

from typing import NamedTuple

from cokesim.plant.survey.measures import END_WALLS_WITHIN, EVEN_WITHIN, STABILITY_AIM, STEADY_WITHIN, UNIFORMITY_AIM
from cokesim.wording import listing, say


class Help(NamedTuple):
    label: str
    meaning: str
    hint: str = ""  # what can be clicked

    @property
    def tip(self) -> str:
        """All that the page says of it."""
        return listing([self.meaning, self.hint], " ")


CONTROLS = {
    "gas": Help(
        say("Gas flow"),
        say(
            "Heating gas for the whole battery, in per cent of the starting flow. The flues answer within hours, "
            "the coke only over a cycle."
        ),
    ),
    "set": Help(
        say("Set value"),
        say(
            "The mean flue temperature that you aim at. It moves no gas: stability and the flue alarm are judged "
            "against it. Raise it when you fire harder on purpose, as for wet coal. It follows a change of cycle "
            "time."
        ),
    ),
    "pause": Help(
        say("Pause heating"),
        say(
            "Shuts off all gas for so many hours, as when no oven can be pushed. The box shows the hours left; 0 "
            "ends it."
        ),
    ),
    "cycle": Help(
        say("Cycle time"),
        say(
            "From one push of an oven to its next. The pace of pushing changes at once, so take the gas that goes "
            "with it from the heating chart."
        ),
    ),
    "oven": Help(
        say("Selected oven"),
        say(
            "The oven that trim, hold and the standpipe chart are for. Type its number, or click it in the battery "
            "or the survey."
        ),
    ),
    "trim": Help(
        say("Trim"),
        say(
            "The selected oven's gas, in per cent of the others'. Raise it for a wall that stays cold, and give it "
            "some hours to answer."
        ),
    ),
    "hold": Help(
        say("Hold"),
        say(
            "The selected oven is not pushed for so many hours from now. It keeps its place in the order, so its "
            "next charge gets less time. The box shows the hours left; 0 ends it."
        ),
    ),
}
CLOCK = {
    "step-1": Help(say("1 h on"), say("Lets one hour pass.")),
    "step-8": Help(say("A shift on"), say("Lets eight hours pass, whatever happens in them.")),
    "play-time": Help(say("Play"), say("Lets time run, and stops at each new alarm or message.")),
    "save-run": Help(
        say("Save the run"), say("Writes a file with your name and actions, to go on with later or to hand in.")
    ),
    "leave": Help(say("Leave"), say("Back to the list of exercises. A run that is not saved is then gone.")),
}
READOUTS = {
    "gas": Help(say("Gas flow"), say("What the battery burns now, in per cent of the starting flow and as a volume.")),
    "cycle": Help(say("Cycle time"), say("From one push of an oven to its next, as you have set it.")),
    "flues": Help(say("Flues / set value"), say("The mean of the last survey over both sides, and what it should be.")),
    "uniformity": Help(
        say("Uniformity, aim {aim:.2f}", aim=UNIFORMITY_AIM),
        say(
            "Are the walls alike? The share of the last survey's readings within {even:g K} of their side's mean, "
            "or {at_ends:g K} for the end walls. Trims mend it; the battery's gas flow does not.",
            even=EVEN_WITHIN,
            at_ends=END_WALLS_WITHIN,
        ),
    ),
    "stability": Help(
        say("Stability, aim {aim:.2f}", aim=STABILITY_AIM),
        say(
            "Is the battery on target? The share of the last shift's side means within {steady:g K} of the set "
            "value. Mend it with the gas flow, or move the set value if you mean to run hotter or cooler.",
            steady=STEADY_WITHIN,
        ),
    ),
    "pushes": Help(say("Pushes / plan"), say("Ovens pushed so far, and how many the plan wanted by now.")),
    "green": Help(say("Green pushes"), say("Ovens pushed before their coke was ready. Each one stands in the log.")),
}
CHARTS = {
    "survey": Help(
        say("Flue survey"),
        say(
            "Each wall against its side's mean, corrected for its stage. Scatter is normal; a wall that stays out "
            "is not."
        ),
        say("Click a reading to select its oven."),
    ),
    "survey-history": Help(
        say("Survey history"),
        say(
            "The last day's surveys, both sides together. A blue stripe is a wall that stays cold, an orange one a "
            "hot wall."
        ),
        say("Click a stripe to select its oven."),
    ),
    "standpipes": Help(
        say("Standpipes"),
        say(
            "The raw gas of the selected oven against its fellows at the same age. It peaks and falls as coking "
            "ends, so an oven whose curve comes late needs more time: hold it."
        ),
    ),
    "flue-trend": Help(say("Flue temperatures"), say("The mean of each side, and its set value (dashed).")),
    "gas": Help(say("Gas flow"), say("What the meter shows, pauses and failures included.")),
    "pushes": Help(
        say("Pushes"),
        say(
            "The coke's temperature by pyrometer, which scatters: a green push may read just above the line. By the "
            "time a push is green, its cause is hours old."
        ),
    ),
}
BATTERY = Help(
    say("Battery"),
    say(
        "Each oven fills as its charge ages. 1, 2 and 3 are the next pushes, + and - a trim, H a hold, ! an "
        "oven whose standpipe is late, and a red cross a stuck one."
    ),
    say("Click an oven, or use the arrow keys, to select it."),
)
