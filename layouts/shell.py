"""The frame around every page."""

from dash import dcc, html
from dash.development.base_component import Component

from cokesim.analysis import BATTERY_PAGE
from cokesim.wording import say
from layouts.files import file_stores
from layouts.forms import attributes, options
from layouts.pages import PAGES, TABS
from layouts.sidebar import sidebar
from layouts.units import standard_state, units_menu

INDEX = """<!DOCTYPE html>
<html>
<head>{%metas%}<title>{%title%}</title>{%favicon%}{%css%}</head>
<body>{%app_entry%}<div>{%config%}{%scripts%}{%renderer%}</div></body>
</html>"""

STORES = (
    "page",  # the page's key, from the URL
    "link",  # a query that is to be opened
    "scenario",  # the last good scenario: what every page works on
    "baseline",
    "battery",  # the link of the battery that is shown, if any
    "battery-or-sliders",  # what the Battery page is about
    "own-cases",  # those of the kept cases that belong to the battery
    "problem",  # a message for the user: an error, or news of what a button changed
    "new-cases",  # the links of a file: its cases, and perhaps its battery
    "export",  # a chart or table that is wanted as CSV
)


def _page_link(key: str) -> Component:
    page = PAGES[key]
    tabs = " ".join(address for address, tab in TABS.items() if tab.page == key)
    return html.A(page.label, href=f"./{key}", **attributes(data_page=key, data_tabs=tabs, data_manual=page.manual))


def _top_bar() -> Component:
    places = [_page_link(key) for key, page in PAGES.items() if not page.apart]
    apart = [_page_link(key) for key, page in PAGES.items() if page.apart]
    manual = html.A(
        say("Manual"), id="manual", href="./manual/", target="manual", title=say("The manual's part on this page")
    )
    more = html.Details([html.Summary(say("More")), html.Div([*apart, manual])], id="more", className="menu")
    semicolons = options({"yes": say("CSV with ; and decimal commas")})
    return html.Header(
        [
            html.A(say("Skip to the results"), href="#content", className="skip"),
            html.H1("cokesim"),
            html.Nav([*places, more]),
            units_menu(
                dcc.Checklist(semicolons, [], id="semicolon", persistence=True),
                dcc.Checklist(options({"yes": say("PNG footer")}), ["yes"], id="footer", persistence=True),
            ),
        ]
    )


def _battery_bar() -> Component:
    """Says which battery is shown, and how the sliders differ from it. assets/batteries.js fills it."""
    return html.Div(
        [
            html.Select(id="batteries", **attributes(aria_label=say("Battery"))),
            html.P(
                [html.Span(say("This page shows the battery."), id="on-battery"), " ", html.Span(id="battery-state")]
            ),
            html.A(
                say("Set up my battery"),
                id="set-up",
                href=f"./{BATTERY_PAGE}",
                className="button",
                **attributes(data_page=BATTERY_PAGE),
            ),
            html.Button(say("Back to the battery"), id="back-to-battery", hidden=True),
            html.Button(say("Undo the fit"), id="undo-fit", hidden=True),
            html.Button(say("Keep the sliders as a battery"), id="keep-battery"),
            html.Button(say("Delete"), id="delete-battery"),
        ],
        id="battery-bar",
    )


def shell() -> Component:
    """The top bar, the sidebar, the place for a page, and the stores that all pages share."""
    problem = html.Div(id="problem-text", role="alert")
    main = [problem, _battery_bar(), html.Div(id="content", tabIndex=-1), standard_state()]
    # The browser keeps these, so a reload loses none.
    kept = [
        *(dcc.Store(name, storage_type="local") for name in ("run", "cases")),
        dcc.Store("coals"),  # by assets/uploads.js, with the battery
    ]
    stores = [*(dcc.Store(name) for name in STORES), *kept, *file_stores()]
    return html.Div([_top_bar(), sidebar(), html.Main(main), dcc.Download(id="download"), *stores], id="shell")
