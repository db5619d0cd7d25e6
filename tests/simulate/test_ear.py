from random import Random

import pytest
from rapidfuzz.distance import Levenshtein

from radiojudge.radio.locators import centre
from radiojudge.rules.operating import ExchangeField
from radiojudge.simulate.ear import miscopy_call, miscopy_value


@pytest.mark.parametrize("edits", [1, 2])
def test_a_miscopied_call_stays_within_its_edits(edits):
    rng = Random(1)
    heard = {miscopy_call("UA9CBS/P", "CW", edits, rng) for _ in range(300)}
    assert max(Levenshtein.distance("UA9CBS/P", call) for call in heard) == edits
    assert "UA9CBS/P" not in heard
    assert ("UA9CBS" in heard) == (edits == 2)
    assert "UA9CBH/P" in heard


@pytest.mark.parametrize(
    ("field", "value", "is_possible"),
    [
        ({"type": "locator"}, "KO85RX", centre),
        ({"type": "latitude"}, 89, lambda heard: abs(heard) < 90),
        ({"type": "serial"}, 1, lambda heard: heard > 0),
        ({"type": "code", "values": ["AB", "CJ", "BU"]}, "AB", {"CJ", "BU"}.__contains__),
    ],
)
def test_a_miscopied_field_is_another_possible_value(field, value, is_possible):
    rng = Random(1)
    for _ in range(50):
        heard = miscopy_value(ExchangeField(name="copied", **field), value, "CW", rng)
        assert heard != value
        assert is_possible(heard)
