import pytest
from product.terminal import Terminal


@pytest.fixture(scope="session")
def terminals():
    opened = {language: Terminal(language) for language in ("en", "ru")}
    with opened["en"].process, opened["ru"].process:
        yield opened


@pytest.fixture(scope="session")
def demo(terminals, tmp_path_factory):
    """The demo in Russian, in a folder named as a Russian judge would name it, and what it printed."""
    out = tmp_path_factory.mktemp("demo") / "Мои документы" / "пример [1]"
    done = terminals["ru"].run("demo", "--out", out, cwd=out.parents[1])
    assert done.code == 0, done.err
    return out, done.out
