import pytest
from publishing.sample import publish, write_sample


@pytest.fixture
def sample(tmp_path):
    return write_sample(tmp_path / "sample")


@pytest.fixture(scope="session")
def english(tmp_path_factory):
    """The sample, published. Tests only read it."""
    return publish(write_sample(tmp_path_factory.mktemp("english")))


@pytest.fixture(scope="session")
def russian(tmp_path_factory):
    return publish(write_sample(tmp_path_factory.mktemp("russian")), "--lang", "ru", "--final")
