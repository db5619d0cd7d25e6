import tempfile

import pytest
from building import SHARED
from hypothesis import HealthCheck, Phase, configuration, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=list(HealthCheck),
    phases=[Phase.generate],
)
settings.load_profile("seeded")


def pytest_configure(config):
    home = tempfile.TemporaryDirectory()
    config.add_cleanup(home.cleanup)
    configuration.set_hypothesis_home_dir(home.name)


@pytest.fixture
def shared():
    if not SHARED.is_dir():
        pytest.skip("../shared, with the cases and the real contests, is not here")
    return SHARED
