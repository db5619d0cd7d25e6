import pytest
from building import CUP, RAEM, RRTC, URAL, VHF, cabrillo, edi, rules
from django.test import Client
from portal.factories import a_contest, judged, released, sent, text_of

from radiojudge.judging.declaring import POWERS, declarations
from radiojudge.portal.intake import reading
from radiojudge.portal.pages import url

pytestmark = pytest.mark.usefixtures("portal")
QSO = "7012 CW 2017-01-14 1510 UA3AAA 001KO85 UA1BBB 001KO59"
BARE = cabrillo("UA3AAA", [QSO], "OPERATORS: UA3AAA\nOPERATORS: Петров, Пётр, Петрович, 1950, МС, UA3ZZ, тренер")
IVANOVA = {"operator0-name": "Иванова Анна Ивановна", "operator0-born": 2001, "operator0-rank": "МСМК"}


def complete(file, what, **fields):
    return Client().post(url(f"complete_{what}", file.receipt, file.pk), fields)


def test_the_form_is_judged_and_the_file_stays_as_it_was():
    contest = a_contest(CUP)
    file = sent(contest, BARE)
    assert "Give the category" in text_of(Client().get(url("receipt_page", file.receipt)))
    assert complete(file, "category", category="SOAB", power="LOW").status_code == 302
    assert complete(file, "operators", **IVANOVA).status_code == 302
    draft = judged(contest)
    assert {"SOAB", "SOAB-LP", "Y-SOAB", "SO-women"} <= {row["table"] for row in draft.table("standings")}
    assert (draft.run.folder / "inputs" / "logs" / "log.cbr").read_bytes() == BARE.encode()
    people = contest.submissions.get().reading.operators
    assert [(one.name, one.rank, one.coach) for one in people] == [
        ("Иванова Анна Ивановна", "МСМК", False),
        ("Петров Пётр Петрович", "МС", True),
    ]


def test_the_form_holds_for_a_new_version_as_far_as_that_lacks_the_same():
    contest = a_contest(CUP)
    first = sent(contest, BARE)
    complete(first, "category", category="SOAB", power="LOW")
    complete(first, "operators", **IVANOVA)
    second = sent(contest, BARE.replace("END-OF", "CATEGORY: MULTI-OP\nEND-OF"), receipt=first.receipt)
    assert (second.state, second.reading.category, second.reading.operators[0].born) == ("current", "MOST", 2001)


def test_one_form_serves_every_band_of_an_edi_log():
    contest, record = a_contest(VHF), ["170603;1410;UA3BBB;1;59;001;59;001;;KO95AA;1;;;;"]
    first = sent(contest, edi("UA3AAA", "KO85SS", "144 MHz", record, "PSect="))
    sent(contest, edi("UA3AAA", "KO85SS", "432 MHz", record, "PSect="), receipt=first.receipt)
    complete(first, "category", category=contest.rules.categories[0].code, power="LOW")
    complete(first, "operators", **IVANOVA)
    assert {(one.reading.category, one.reading.operators[0].rank) for one in contest.submissions.all()} == {
        (contest.rules.categories[0].code, "МСМК")
    }


def test_the_form_offers_no_category_that_the_rules_close():
    file = sent(a_contest(CUP), BARE.replace("UA3AAA", "EW1AA"))
    assert complete(file, "category", category="SOAB", power="LOW").status_code == 400
    assert complete(file, "category", category="N-SOAB", power="LOW").status_code == 302


def test_a_half_filled_row_is_refused_and_an_empty_one_is_not():
    file = sent(a_contest(CUP), BARE)
    page = complete(file, "operators", **IVANOVA, **{"operator1-name": "Сидоров Сидор"})
    assert (page.status_code, page.content.decode().count('class="error"')) == (400, 2)


def test_the_form_changes_nothing_that_the_log_says_and_nothing_after_results():
    contest = a_contest(CUP)
    declared, bare = sent(contest, cabrillo("UA3BBB", [QSO])), sent(contest, BARE)
    assert complete(declared, "category", category="MOST", power="LOW").status_code == 409
    released(contest)
    assert complete(bare, "category", category="MOST", power="LOW").status_code == 409


@pytest.mark.only_on("sqlite")
@pytest.mark.parametrize(("name", "closed"), [(RAEM, []), (RRTC, ["CH-TWO", "CH-ONE", "YOUTH"]), (URAL, None)])
def test_each_line_offered_gives_its_category(name, closed):
    contest, log = rules(name), cabrillo("UA3AAA", rules(name).examples[0].qsos[:1], "").encode()
    entry = reading.judged("log", log, contest)[1].entries[0]
    lines = {code: line for power in POWERS for code, line in declarations(entry, contest, power).items()}
    assert len(lines) > 3
    assert {code: reading.read_file("log", log, contest, [line]).category for code, line in lines.items()} == {
        code: code for code in lines
    }
    assert closed is None or [one.code for one in contest.categories if one.code not in lines] == closed
