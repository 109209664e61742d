"""Read by `gunicorn app:server` in this folder, so that it runs as `cokesim serve` does."""

import os

from cokesim.server.serving import GUNICORN

globals().update(GUNICORN)
bind = f"127.0.0.1:{os.environ.get('PORT', '8050')}"  # given PORT, gunicorn alone would listen on every address
