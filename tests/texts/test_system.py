import errno
import re

import pytest

from radiojudge.logs.sources import file_source
from radiojudge.publish.folder import replacing
from radiojudge.texts import InputError
from radiojudge.texts.system import cause_of


def windows_error(number, winerror):
    error = OSError(number, "in English")
    error.winerror = winerror
    return error


@pytest.mark.parametrize(
    ("error", "words"),
    [
        (OSError(errno.ENOSPC, "in English"), "на диске нет места"),
        (OSError(errno.ENAMETOOLONG, "in English"), "слишком длинное имя или путь"),
        (windows_error(errno.EACCES, 32), "файл открыт в другой программе"),
        (windows_error(errno.EACCES, 5), "нет прав доступа или файл открыт в другой программе"),
        (windows_error(errno.ENOENT, 206), "слишком длинное имя или путь"),
        (OSError(errno.EMFILE, "in English"), "системная ошибка EMFILE"),
        (OSError("in English"), "системная ошибка OSError"),
    ],
)
def test_causes_in_russian(error, words):
    assert cause_of(error).text("ru") == words


def test_a_missing_file_is_refused_in_russian(tmp_path):
    with pytest.raises(InputError) as refusal:
        file_source(tmp_path / "none.cbr").read()
    assert not re.search("[a-z]", refusal.value.messages[0].text("ru"))


def test_a_file_in_the_folders_place_is_refused_in_russian(tmp_path):
    (tmp_path / "out").touch()
    with pytest.raises(InputError) as refusal, replacing(tmp_path / "out"):
        pass
    assert "с таким именем уже есть" in refusal.value.messages[0].text("ru")
