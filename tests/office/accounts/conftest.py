import pytest

from office.accounts.rates import COUNTS


@pytest.fixture(autouse=True)
def fresh_rates():
    COUNTS.clear()
    yield
    COUNTS.clear()
