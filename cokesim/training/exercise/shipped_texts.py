"""The texts of the shipped exercises. Each stands in its TOML file as `$` and its key, such as `$briefing`.

A saved run holds their English, line breaks included, and `known_words` finds them by it. So a run that was saved
before a text was changed shows the old one as a user's own: in English and metric units.
"""

from cokesim.inputs import Text
from cokesim.wording import Words, say

TEXTS: dict[str, dict[str, Words]] = {
    "cold-wall": {
        "title": say("One under-heated wall"),
        "briefing": say(
            "The fitters worked on the gas nozzles last night. One reading means little, since surveys scatter,\n"
            "but a wall that reads low survey after survey is short of gas."
        ),
        "goal": say("Find the wall and put it right, without overfiring the rest of the battery."),
        "lesson": say(
            "One cold wall hardly moves the mean, so look at the survey. Trim that oven, and hold its push\n"
            "if it has not had time to recover."
        ),
    },
    "gas-failure": {
        "title": say("The heating gas fails"),
        "briefing": say(
            "The gas main to the battery is being repaired, and the supply may be cut without warning.\n"
            "The pusher will go on at the cycle time that you set, whether the ovens are heated or not."
        ),
        "goal": say(
            "Push nothing green, bring the flues back to their set value, and lose no more output than the "
            "failure costs."
        ),
        "lesson": say(
            "The first pushes after a failure look good, since the walls give up their heat; the green ones come "
            "hours later.\n"
            "Set the longest cycle as soon as the gas goes. Soon after it returns, go back to the plan's cycle\n"
            "with a good tenth more gas, and take that back as the flues reach their set value."
        ),
        "main_shut": say("Gas plant: the main is shut. Expect no heating gas for some hours."),
    },
    "more-output": {
        "title": say("Output must rise 10 %"),
        "briefing": say(
            "The blast furnace is short of coke, and an order for more is expected today.\n"
            "The heating chart gives the gas for each cycle time."
        ),
        "goal": say("Deliver the ordered output without green pushes or overheated walls."),
        "lesson": say(
            "Shorter coking needs hotter flues, so the gas rises by more than the output. Take it from the "
            "heating chart,\n"
            "and raise it with the shorter cycle or a little before: the walls take hours to warm."
        ),
        "warning": say("Management: stand by for an order of 10 % more. Keep to the plan until it comes."),
        "order": say("Management: 10 % more pushes from now on."),
    },
    "pusher-breakdown": {
        "title": say("The pusher breaks down"),
        "briefing": say(
            "The pusher's ram drive has been running hot. If it stops, no oven can be pushed or charged,\n"
            "but the gas stays on until you change it."
        ),
        "goal": say("Protect the walls while the pusher stands, then win back what output you safely can."),
        "lesson": say(
            "With no cold coal coming in, the same gas goes into the walls. Cut it at once, or pause it,\n"
            "and restore it when pushing resumes. Catch up gently."
        ),
        "breakdown": say("Maintenance: the ram drive has failed. The repair will take some hours."),
    },
    "slowdown": {
        "title": say("A planned slowdown"),
        "briefing": say(
            "The blast furnace goes down for repairs today, and the coke yard is nearly full.\n"
            "You will be told when to slow down."
        ),
        "goal": say("Follow the plan, without overheating the walls or wasting fuel."),
        "lesson": say(
            "A longer cycle at the same gas overheats the walls. Cut the gas by more than the output falls:\n"
            "slower coking needs cooler flues, and cooler flues lose less heat."
        ),
        "order": say("Management: go down to 80 % of the usual pushes now."),
    },
    "stuck-oven": {
        "title": say("A stuck oven"),
        "briefing": say(
            "Some ovens have been pushing hard, with carbon on their walls. If one sticks, the crew will try it "
            "again every hour\n"
            "unless you hold it, and each attempt costs the pusher a quarter of an hour.\n"
            "Finished coke needs only about a fifth of the gas."
        ),
        "goal": say("Keep the other ovens on schedule, and the stuck oven's walls under their limit."),
        "lesson": say(
            "Hold a stuck oven at once, and trim its gas when its coke is done. When it is free, end the hold and "
            "give the gas back.\n"
            "If it is charged after its turn, hold it at its next turn too, or it is pushed green."
        ),
        "jam": say(
            "Battery top: the charge of an oven that is soon due has jammed. Freeing it will take about one cycle."
        ),
    },
    "weak-gas": {
        "title": say("The fuel's heating value drops"),
        "briefing": say(
            "The by-product plant is working on a washer, and the quality of the fuel gas may vary.\n"
            "Your meter shows volume, not heat. One per cent of gas moves the flues by about {warmer:g K} within "
            "hours.",
            warmer=4,
        ),
        "goal": say("Keep the flues at their set value and every push ready."),
        "lesson": say(
            "The flues sag before the laboratory says why. Raise the flow as soon as both sides fall together,\n"
            "then a little more to refill the walls."
        ),
    },
    "wet-coal": {
        "title": say("Wet coal after rain"),
        "briefing": say(
            "The battery runs steadily. Heavy rain is forecast, and the coal lies in the open.\n"
            "The laboratory samples the coal every two hours, but its results take four.\n"
            "Each point of moisture needs about 2 % more gas, and a set value about {warmer:g K} higher.",
            warmer=7,
        ),
        "goal": say("Keep the output without green pushes, and without burning more gas than the water needs."),
        "lesson": say(
            "Wet coal shows in the pushes only a cycle after it is charged, when nothing can save those ovens.\n"
            "Raise the gas and the set value at the laboratory's first high result, and take both back only when "
            "about half of\n"
            "the wet charges are pushed."
        ),
        "rain": say("Coal yard: it has been pouring for an hour."),
    },
}
_BY_ENGLISH: dict[str, Words] = {str(words): words for texts in TEXTS.values() for words in texts.values()}


def known_words(text: str) -> str:
    """The Words of a shipped exercise that read exactly like this text. Any other text comes back as it is."""
    return _BY_ENGLISH.get(text, text)


class ExerciseText(Text):
    """A user's text, unless it is that of a shipped exercise: then it becomes Words, and shows in a reader's units."""

    def parse(self, value: object) -> str:
        return known_words(super().parse(value))
