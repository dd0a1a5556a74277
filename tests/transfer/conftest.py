import pytest

from office import clock


@pytest.fixture
def long_ago():
    """A year whose electronic category A is due, with a year to spare."""
    return clock.today().year - 12
