"""The frame around every page."""

from dash import dcc, html
from dash.development.base_component import Component

from cokesim.wording import say
from layouts.files import file_stores
from layouts.forms import attributes, options
from layouts.pages import PAGES
from layouts.sidebar import sidebar
from layouts.units import standard_state, units_menu

INDEX = """<!DOCTYPE html>
<html lang="en">
<head>{%metas%}<title>{%title%}</title>{%favicon%}{%css%}</head>
<body>{%app_entry%}<div>{%config%}{%scripts%}{%renderer%}</div></body>
</html>"""

STORES = (
    "page",  # the page's key, from the URL
    "link",  # a query that is to be opened
    "scenario",  # the last good scenario: what every page works on
    "baseline",
    "problem",  # a message for the user: an error, or news of what a button changed
    "new-cases",  # links that are to be kept
    "export",  # a chart or table that is wanted as CSV
)


def _top_bar() -> Component:
    links = [
        html.A(page.label, href=f"./{key}", **attributes(data_page=key, data_manual=page.manual))
        for key, page in PAGES.items()
    ]
    semicolons = options({"yes": say("CSV with ; and decimal commas")})
    return html.Header(
        [
            html.A(say("Skip to the results"), href="#content", className="skip"),
            html.H1("cokesim"),
            html.Nav(links),
            html.A(
                say("Manual"),
                id="manual",
                href="./manual/",
                target="manual",
                title=say("The manual's part on this page"),
            ),
            dcc.Checklist(semicolons, [], id="semicolon", persistence=True),
            dcc.Checklist(options({"yes": say("PNG footer")}), ["yes"], id="footer", persistence=True),
            units_menu(),
        ]
    )


def shell() -> Component:
    """The top bar, the sidebar, the place for a page, and the stores that all pages share."""
    main = [html.Div(id="problem-text", role="alert"), html.Div(id="content", tabIndex=-1), standard_state()]
    # The browser keeps these, so a reload loses none.
    kept = [
        *(dcc.Store(name, storage_type="local") for name in ("run", "cases")),
        dcc.Store("coals", storage_type="session"),
    ]
    stores = [*(dcc.Store(name) for name in STORES), *kept, *file_stores()]
    return html.Div([_top_bar(), sidebar(), html.Main(main), dcc.Download(id="download"), *stores], id="shell")
