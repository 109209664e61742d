FROM python:3.11-slim
ENV PIP_NO_CACHE_DIR=1 PYTHONUNBUFFERED=1 COKESIM_CACHE_DIR=/var/cache/cokesim
# The user has no home folder. Without this, matplotlib would list the fonts anew in /tmp for every process.
ENV MPLCONFIGDIR=$COKESIM_CACHE_DIR/matplotlib
WORKDIR /srv/cokesim

# Dependencies first, so that a change of the sources keeps this layer.
COPY requirements.txt .
RUN pip install -r requirements.txt "redis>=5"

COPY app.py gunicorn.conf.py ./
COPY assets assets
COPY callbacks callbacks
COPY cokesim cokesim
COPY docs docs
COPY layouts layouts

# The sources stay root's, so the server can write only to its cache.
RUN useradd --system cokesim && install -d -o cokesim -m 700 "$COKESIM_CACHE_DIR"
USER cokesim
RUN python -c "import matplotlib.font_manager; from cokesim.server.warm import warm_up; warm_up()"

EXPOSE 8050
HEALTHCHECK --start-period=60s CMD ["python", "-c", "import urllib.request as r; r.urlopen('http://127.0.0.1:8050/health', timeout=5)"]
CMD ["gunicorn", "--bind", "0.0.0.0:8050", "app:server"]
