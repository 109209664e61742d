"""The cokesim dashboard. Run `python app.py`, `gunicorn app:server` or `cokesim serve`."""

import gc
import os
import sys

import callbacks  # noqa: F401  # importing registers them
from callbacks.support import cache, calls, delivery, guards, jobs, languages, manual
from cokesim.errors import InputError
from cokesim.inputs import Number
from cokesim.server.serving import GUNICORN, run_server, url_prefix
from cokesim.server.warm import warm_up
from cokesim.wording import render, say
from layouts.shell import INDEX, shell

PREFIX = url_prefix()

app = delivery.Dashboard(
    __name__,
    title="cokesim",
    update_title="",
    assets_ignore="manual.css",
    index_string=INDEX,
    url_base_pathname=PREFIX,
    suppress_callback_exceptions=True,  # a page's components exist only while it is shown
    on_error=guards.show_problem,
    shared_storage=None,
    enable_mcp=False,
)
app.layout = lambda: languages.for_user(shell())  # in each user's language
server = app.server

server.add_url_rule("/health", "health", lambda: "OK")  # outside the prefix, for a container's own check
languages.attach(server, PREFIX)
cache.attach(server)
jobs.attach(server, PREFIX)
calls.attach(server, PREFIX)
manual.attach(server, PREFIX)
guards.attach(app)
delivery.attach(app)
warm_up()
gc.freeze()  # what is loaded stays, and searching it for garbage would stall a slider now and then

if __name__ == "__main__":
    try:
        port = Number(say("The port"), "", 1, 65535, whole=True).check("PORT", os.environ.get("PORT", "8050"))
        run_server(server, "127.0.0.1", port, GUNICORN["workers"])
    except InputError as error:
        sys.exit(render(error.message))
