"""What each control, figure and chart of the control room means. Its tips and the guided tour both say it."""

from typing import NamedTuple

from cokesim.plant.survey.measures import END_WALLS_WITHIN, EVEN_WITHIN, STABILITY_AIM, STEADY_WITHIN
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
            "Shuts off all gas for so many hours. The flues fall below their limit within an hour or two. The box "
            "shows the hours left; 0 ends it."
        ),
    ),
    "cycle": Help(
        say("Cycle time"),
        say(
            "From one push of an oven to its next. The pace of pushing changes at once, so take the gas that goes "
            "with it from the heating chart."
        ),
    ),
    "stop": Help(
        say("Stop pushing"),
        say(
            "No oven is pushed or charged for so many hours, and the schedule stands still. The box shows the hours "
            "left; 0 resumes."
        ),
    ),
    "wall": Help(
        say("Wall"),
        say(
            "The wall that the trim is for. Type its number, or click it in the survey. With shared walls, wall 17 "
            "heats ovens 16 and 17."
        ),
    ),
    "trim": Help(
        say("Trim"),
        say(
            "That wall's gas, in per cent of the others'. Raise it for a wall that stays cold, by about 5 % for each "
            "{off:g K}, and give it some hours to answer.",
            off=10,
        ),
    ),
    "oven": Help(
        say("Oven"),
        say("The oven that the hold and the standpipe chart are for. Type its number, or click it in the battery."),
    ),
    "hold": Help(
        say("Hold"),
        say(
            "That oven is not pushed for so many hours from now. It returns to its turn over the next cycles. The box "
            "shows the hours left; 0 ends it."
        ),
    ),
}
CLOCK = {
    "step-1": Help(say("1 h on"), say("Lets one hour pass.")),
    "step-8": Help(say("A shift on"), say("Lets eight hours pass, whatever happens in them.")),
    "play-time": Help(say("Play"), say("Lets time run, and stops at each new alarm or message.")),
    "retry": Help(
        say("Try again from here"),
        say("Goes back to the start of that hour. The run records it, and is then not ranked in a class."),
    ),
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
        say("Uniformity"),
        say(
            "Are the walls alike? The share of the last survey's readings within {even:g K} of their side's mean, "
            "or {at_ends:g K} for the end walls. The pushing wave and the scatter alone hold it near 0.8.",
            even=EVEN_WITHIN,
            at_ends=END_WALLS_WITHIN,
        ),
    ),
    "stability": Help(
        say("Stability"),
        say(
            "Is the battery on target? The share of the last shift's side means within {steady:g K} of the set "
            "value. Plants aim at {aim:.2f}.",
            steady=STEADY_WITHIN,
            aim=STABILITY_AIM,
        ),
    ),
    "pushes": Help(say("Pushes / plan"), say("Ovens pushed so far, and how many the plan wanted by now.")),
    "green": Help(say("Green pushes"), say("Ovens pushed before their coke was ready. Each one stands in the log.")),
}
CHARTS = {
    "survey": Help(
        say("Flue survey"),
        say(
            "Each wall against its side's mean. Scatter is normal, and so is the wave that fresh charges make; a wall "
            "that stays out is not."
        ),
        say("Click a reading to select its wall."),
    ),
    "survey-history": Help(
        say("Survey history"),
        say(
            "The last day's surveys, without the pushing wave. A blue stripe is a wall that stays cold, an orange "
            "one a hot wall."
        ),
        say("Click a stripe to select its wall."),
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
            "The coke's temperature by pyrometer, which scatters. Below the red line a push is green. By the "
            "time a push is green, its cause is hours old."
        ),
    ),
}
BATTERY = Help(
    say("Battery"),
    say(
        "Each oven fills as its charge ages. 1, 2 and 3 are the next pushes, + and - a trimmed wall, H a hold, ! an "
        "oven that will not be ready, and a red cross a stuck one."
    ),
    say("Click an oven, or use the arrow keys, to select it."),
)
