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
            "The fitters are working on the gas nozzles. One reading means little, since surveys scatter and carry "
            "the pushing wave, but a wall that reads low survey after survey is short of gas."
        ),
        "goal": say("Find the wall and put it right, without overfiring the rest of the battery."),
        "lesson": say(
            "One cold wall hardly moves the mean, and makes both of its ovens late. Trim that wall, and hold its "
            "ovens if they are marked as late."
        ),
    },
    "gas-failure": {
        "title": say("The heating gas fails"),
        "briefing": say(
            "The gas main to the battery is being repaired, and the supply may be cut without warning. "
            "The pusher will go on until you stop it, whether the ovens are heated or not."
        ),
        "goal": say("Push nothing green, and lose no more output than the failure costs."),
        "lesson": say(
            "The first pushes after a failure look good, since the walls give up their heat; the green ones come "
            "hours later. Stop pushing as soon as the gas goes, and resume when it is back."
        ),
        "main_shut": say("Gas plant: the main is shut. Expect no heating gas for some hours."),
    },
    "more-output": {
        "title": say("Output must rise"),
        "briefing": say(
            "The blast furnace is short of coke, and an order for more is expected. "
            "The heating chart gives the gas for each cycle time."
        ),
        "goal": say("Deliver the ordered output without green pushes or overheated walls."),
        "lesson": say(
            "Shorter coking needs hotter flues, so the gas rises by more than the output. Take it from the heating "
            "chart, and raise it with the shorter cycle or a little before: the walls take hours to warm. "
            "A larger change is spread over days."
        ),
        "warning": say("Management: stand by for an order of more coke. Keep to the plan until it comes."),
        "order": say("Management: more pushes from now on."),
    },
    "pusher-breakdown": {
        "title": say("The pusher breaks down"),
        "briefing": say(
            "The pusher's ram drive has been running hot. If it stops, no oven can be pushed or charged, "
            "but the gas stays on until you change it."
        ),
        "goal": say("Waste no gas while the pusher stands, and keep the flues within their limits."),
        "lesson": say(
            "With no cold coal coming in, the same gas only overcokes the charges and heats the walls. Cut it to "
            "about three fifths: with less, the flues fall below their limit. Restore it when pushing resumes."
        ),
        "breakdown": say("Maintenance: the ram drive has failed. The repair will take some hours."),
    },
    "slowdown": {
        "title": say("A planned slowdown"),
        "briefing": say(
            "The blast furnace goes down for repairs, and the coke yard is nearly full. "
            "You will be told when to slow down."
        ),
        "goal": say("Follow the plan, without overheating the walls or wasting fuel."),
        "lesson": say(
            "A longer cycle at the same gas overheats the walls. Take the gas from the heating chart, and watch the "
            "lower flue limit."
        ),
        "order": say("Management: slow down now."),
    },
    "stuck-oven": {
        "title": say("A stuck oven"),
        "briefing": say(
            "Some ovens have been pushing hard, with carbon on their walls. If one sticks, the crew will try it "
            "again every hour unless you hold it, and each attempt costs the pusher a quarter of an hour. "
            "A wall with finished coke on one side needs about three fifths of its gas."
        ),
        "goal": say("Keep the other ovens on schedule, and the stuck oven's walls within their limits."),
        "lesson": say(
            "Hold a stuck oven at once, and trim both of its walls when its coke is done. They heat its neighbours "
            "too, so do not shut them off. When it is free, end the hold and give the gas back."
        ),
        "jam": say("Battery top: the charge of an oven that is soon due has jammed. Freeing it will take many hours."),
    },
    "unknown": {
        "title": say("An ordinary shift"),
        "briefing": say(
            "The last shift reports nothing unusual. Something may go wrong in the next two days, or two things, or "
            "nothing."
        ),
        "goal": say("Keep to the plan without green pushes. Act on what you see, and leave a sound battery alone."),
        "lesson": say(
            "Look before you act. The laboratory shows the coal and the fuel, the mean of the flues shows what "
            "strikes the whole battery, and the survey shows a single wall."
        ),
    },
    "weak-gas": {
        "title": say("The fuel's heating value drops"),
        "briefing": say(
            "The by-product plant is working on a washer, and the quality of the fuel gas may vary. "
            "Your meter shows volume, not heat."
        ),
        "goal": say("Keep the flues at their set value and every push ready."),
        "lesson": say(
            "The flues sag before the laboratory says why. Raise the flow as soon as both sides fall together, "
            "then a little more to refill the walls."
        ),
    },
    "wet-coal": {
        "title": say("Wet coal after rain"),
        "briefing": say(
            "The battery runs steadily. Heavy rain is forecast, and the coal lies in the open. "
            "The laboratory samples the coal every two hours, but its results take four. "
            "The heating chart says what each point of moisture needs."
        ),
        "goal": say("Keep the output without green pushes, and without burning more gas than the water needs."),
        "lesson": say(
            "Wet coal shows in the pushes only a cycle after it is charged. Raise the gas and the set value at the "
            "laboratory's first high result, and take both back only when most of the wet charges are pushed."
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
