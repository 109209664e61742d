import json
import os
import shutil

import pytest
from hypothesis import HealthCheck, settings

from cokesim import Scenario, set_up, simulate
from cokesim.base.folders import private_folder
from cokesim.cli import main
from cokesim.oven.kernel import compiling
from cokesim.server.warm import warm_up

from support import BATTERY

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def reference():
    return simulate(Scenario())


@pytest.fixture
def cli(capsys):
    """Runs a command and gives its exit code, output and errors."""

    def run(*arguments):
        with pytest.raises(SystemExit) as exit_:
            main([str(argument) for argument in arguments])
        return exit_.value.code or 0, *capsys.readouterr()

    return run


@pytest.fixture
def cli_json(cli):
    def run(*arguments):
        code, out, errors = cli(*arguments, "--json")
        assert code == 0, errors
        return json.loads(out)

    return run


@pytest.fixture(scope="session")
def fresh_cache(tmp_path_factory):
    """Makes cache folders that hold no results, but the compiled kernel."""
    warm_up()
    assert private_folder("results") is not None

    def make():
        folder = tmp_path_factory.mktemp("cache")
        shutil.copytree(compiling.FOLDER, folder / compiling.FOLDER.name)
        return folder

    return make


@pytest.fixture(scope="session")
def program():
    """Finds an outside program. Without it a test is skipped, except in CI."""

    def find(*names):
        path = os.environ.get("PATH", "") + os.pathsep + "/usr/sbin"
        found = next(filter(None, (shutil.which(name, path=path) for name in names)), None)
        if found is None:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{names[0]} is not installed")
        return found

    return find


@pytest.fixture(scope="session")
def battery():
    return Scenario(**set_up(**BATTERY).summary["scenario"])
