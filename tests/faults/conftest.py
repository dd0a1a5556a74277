import sys

import pytest

from tests.shared import unavailable

pytest.register_assert_rewrite("tests.faults.sites", "tests.faults.trials", "tests.faults.works")

from tests.faults import sites  # noqa: E402


@pytest.fixture(scope="session")
def _small(tmp_path_factory):
    if sys.platform != "linux":
        unavailable("the fault suite needs Linux")
    with sites.small_site(tmp_path_factory.mktemp("small")) as site:
        yield site


@pytest.fixture(scope="session")
def _large(tmp_path_factory, _small):
    with sites.large_site(tmp_path_factory.mktemp("large"), _small) as site:
        yield site


@pytest.fixture
def small(_small):
    yield _small
    _small.stop()


@pytest.fixture
def large(_large):
    yield _large
    _large.stop()


@pytest.fixture
def site(request):
    return request.getfixturevalue(request.param)
