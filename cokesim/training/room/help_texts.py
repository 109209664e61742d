"""What each control, figure and sign means. The control room's tips and the guided tour both say it."""

CONTROLS = {
    "gas": (
        "Gas flow",
        "Heating gas for the whole battery, in per cent of the starting flow. The flues answer within hours, the "
        "coke only over a cycle.",
    ),
    "set": (
        "Set value",
        "The mean flue temperature that you aim at. It moves no gas: stability and the flue alarm are judged "
        "against it. Raise it when you fire harder on purpose, as for wet coal. It follows a change of cycle time.",
    ),
    "pause": (
        "Pause heating",
        "Shuts off all gas for so many hours, as when no oven can be pushed. The box shows the hours left; 0 ends it.",
    ),
    "cycle": (
        "Cycle time",
        "From one push of an oven to its next. The pace of pushing changes at once, so take the gas that goes with "
        "it from the heating chart.",
    ),
    "oven": (
        "Selected oven",
        "The oven that trim, hold and the standpipe chart are for. Type its number, or click it in the battery or "
        "the survey.",
    ),
    "trim": (
        "Trim",
        "The selected oven's gas, in per cent of the others'. Raise it for a wall that stays cold, and give it some "
        "hours to answer.",
    ),
    "hold": (
        "Hold",
        "The selected oven is not pushed for so many hours from now. It keeps its place in the order, so its next "
        "charge gets less time. The box shows the hours left; 0 ends it.",
    ),
}
CLOCK = {
    "step-1": ("1 h on", "Lets one hour pass."),
    "step-8": ("A shift on", "Lets eight hours pass, whatever happens in them."),
    "play-time": ("Play", "Lets time run, and stops at each new alarm or message."),
    "save-run": ("Save the run", "Writes a file with your name and actions, to go on with later or to hand in."),
    "leave": ("Leave", "Back to the list of exercises. A run that is not saved is then gone."),
}
READOUTS = {
    "gas": ("Gas flow", "What the battery burns now, in per cent of the starting flow and as a volume."),
    "cycle": ("Cycle time", "From one push of an oven to its next, as you have set it."),
    "flues": ("Flues / set value", "The mean of the last survey over both sides, and what it should be."),
    "uniformity": (
        "Uniformity, aim 0.90",
        "Are the walls alike? The share of the last survey's readings within 20 K of their side's mean, or 30 K for "
        "the end walls. Trims mend it; the battery's gas flow does not.",
    ),
    "stability": (
        "Stability, aim 0.85",
        "Is the battery on target? The share of the last shift's side means within 7 K of the set value. Mend it "
        "with the gas flow, or move the set value if you mean to run hotter or cooler.",
    ),
    "pushes": ("Pushes / plan", "Ovens pushed so far, and how many the plan wanted by now."),
    "green": ("Green pushes", "Ovens pushed before their coke was ready. Each one stands in the log."),
}
BATTERY = (
    "Battery",
    "Each oven fills as its charge ages. 1, 2 and 3 are the next pushes, + and - a trim, H a hold, ! an oven "
    "whose standpipe is late, and a red cross a stuck one. Click an oven, or use the arrow keys, to select it.",
)
# Each chart's title, and how to read it.
CHARTS = {
    "survey": (
        "Flue survey",
        "Each wall against its side's mean, corrected for its stage. Scatter is normal; a wall that stays out is not. "
        "Click a reading to select its oven.",
    ),
    "survey-history": (
        "Survey history",
        "The last day's surveys, both sides together. A blue stripe is a wall that stays cold, an orange one a hot "
        "wall. Click a stripe to select its oven.",
    ),
    "standpipes": (
        "Standpipes",
        "The raw gas of the selected oven against its fellows at the same age. It peaks and falls as coking ends, so "
        "an oven whose curve comes late needs more time: hold it.",
    ),
    "flue-trend": ("Flue temperatures", "The mean of each side, and its set value (dashed)."),
    "gas": ("Gas flow", "What the meter shows, pauses and failures included."),
    "pushes": (
        "Pushes",
        "The coke's temperature by pyrometer, which scatters: a green push may read just above the line. By the time "
        "a push is green, its cause is hours old.",
    ),
}
