import pytest

from cokesim import catalogue

from support import EXAMPLES


@pytest.mark.parametrize("kind", catalogue.EXAMPLES)
def test_the_example_files_are_the_ones_that_the_program_makes(cli, kind):
    assert cli("example", kind)[1] == (EXAMPLES / f"synthetic-{kind}.csv").read_text()
