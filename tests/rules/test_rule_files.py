import codecs
from datetime import date, datetime

import pytest
from building import CUP, RAEM, Judged, cabrillo, rules

from radiojudge.judging.examples import failed_examples
from radiojudge.rules.editions import moved_to, starter
from radiojudge.rules.loading import bundled_ids, load_rules, parse_rules
from radiojudge.rules.marks import otherwise, settings
from radiojudge.rules.operating import ExchangeField
from radiojudge.rules.variables import variables
from radiojudge.texts import InputError, catalogue


@pytest.mark.parametrize("name", bundled_ids())
def test_bundled_examples_and_alternatives_hold(name):
    contest = rules(name)
    assert contest.id == name
    assert contest.examples
    assert failed_examples(contest) == []
    for setting in settings(contest):
        assert setting.mark.en and setting.mark.ru
        if setting.mark.otherwise:
            assert otherwise(contest, setting).model_dump() != contest.model_dump()


@pytest.mark.parametrize("name", ["lz-plovdiv-2017", "yo-napoca-2016", "yo-rro-2024"])
def test_rules_that_are_ours_say_so(name):
    assert "not the organiser's own rules" in rules(name).note.en


def test_the_example_in_raems_own_text():
    """300 QSOs, 11,000 degrees, 17 polar stations and RAEM on five bands make 29,200."""
    worked = [(khz, "RAEM", "55N37O") for khz in (3512, 7012, 14012, 21012, 28012)]
    worked += [(7012, f"UA1Z{chr(65 + n)}", "66N37O") for n in range(17)]
    worked += [(7012, f"UA9{chr(65 + n // 26)}{chr(65 + n % 26)}", f"55N{37 + 38 + (n < 249)}O") for n in range(278)]
    qsos = [
        f"{khz} CW 2013-12-29 0100 UA3AA {n + 1} 55N37O {call} 1 {place}" for n, (khz, call, place) in enumerate(worked)
    ]
    assert Judged(RAEM, {"log": cabrillo("UA3AA", qsos)}).entry("UA3AA")["claimed_score"] == 29200


def test_a_wrong_example_fails():
    [failure] = failed_examples(rules(RAEM, "[111, 230, 514]", "[111, 230, 515]"))
    assert "examples[1].points: the example expects 111, 230, 515, but the rules give 111, 230, 514" in failure.text(
        "en"
    )


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("minutes = 2", "minuts = 2", 'tolerance.minuts: unknown key. Did you mean "minutes"?'),
        ("[repeats]", "[repeat]", 'repeat: unknown key. Did you mean "repeats"?'),
        ("minutes = 2", 'minutes = "two"', "tolerance.minutes: it must be a whole number"),
        ("minutes = 2", "minutes = -2", "it must be ≥ 0"),
        ('"80m", "40m"', '"81m", "40m"', 'bands.names[1]: "81m" is not a possible value here. Did you mean'),
        ('forgiven = "both"', 'forgiven = "bot"', 'Did you mean "both"?'),
        ("end = 2013-12-29T11:59:00", "end = 2013-12-28T11:59:00", "tours[1]: it ends before it starts"),
        ("start = 2013-12-29T00:00:00", 'start = "29.12.2013"', "a date and time in UTC"),
        ("start = 2013-12-29T00:00:00", "start = 29.12.2013 00:00", "write a time as"),
        ("value = 1.1", "value = 1,1", "write decimals with a point"),
        ('id = "raem-2013"', "id = «raem-2013»", "use straight quotes"),
        ("format = 1", "format = 2", "Update radiojudge"),
        ("ranked = 2014", "ranked = 2013", "left from last year"),
        ("abs(sent.lat - received.lat)", "abs(sent.lat - recieved.lat)", 'Did you mean "received.lat"?'),
        ("abs(sent.lat - received.lat)", "asb(sent.lat)", 'no function "asb". Did you mean "abs"?'),
        ("abs(sent.lat - received.lat)", "abs(sent.lat - received.lat", "brackets do not match"),
        ("abs(sent.lat - received.lat)", "sent.lat received.lat", "cannot be understood"),
        ("abs(sent.lat - received.lat)", "worked", "points[2].value: it must give a number"),
        ("abs(sent.lat - received.lat)", "score", '"score" is not known at the stage'),
        ("worked = 'RAEM'", "worked = 300", "mixes texts, numbers and conditions"),
        ("worked = 'RAEM'", "worked = 'raem'", 'Did you mean "RAEM"?'),
        ("worked = 'RAEM'", "worked = 'RАЕМ'", "Type it again with Latin ones: RAEM"),
        ("worked = 'RAEM'", "worked like 'RА%'", "only look Latin"),
        ("format = 1", 'format = "1"', "a whole number, with no quotes"),
        ("worked = 'RAEM'", "band in ('40m', '80M')", '"80M" is not a possible value here. Did you mean "80m"?'),
        ("worked = 'RAEM'", "worked is null", "is empty, not null"),
        ("category = 'MULTI-ONE'", "category = 'MULTI-1'", 'Did you mean "MULTI-ONE"?'),
        ('code = "SO-40M"', 'code = "SO-80M"', 'the name "SO-80M" is already in use'),
        ('name = "polar"', 'name = "score"', 'the name "score" is already in use'),
        ('tables = ["MULTI-ONE-Russia"]', 'tables = ["MULTI-ONE-Rusia"]', 'Did you mean "MULTI-ONE-Russia"?'),
        ('name = "{category}-polar"', 'name = "{categry}-polar"', 'Did you mean "category"?'),
        ('verdicts = ["no_log"]', 'verdicts = ["dupe"]', "cannot earn points"),
    ],
)
def test_a_fault_is_named_with_its_line_and_cure(old, new, said):
    text = rules(RAEM).origin.text
    with pytest.raises(InputError) as raised:
        parse_rules(text.replace(old, new, 1), "mine.toml")
    first = raised.value.messages[0]
    assert said in first.text("en")
    assert first.file == "mine.toml"
    assert 0 <= text[: text.index(old)].count("\n") + 1 - first.line <= 3
    assert any("а" <= char <= "я" for char in first.text("ru"))


def test_a_bad_alternative_is_refused():
    contest = rules(RAEM, "assumed.otherwise.minutes = 3", "assumed.otherwise.minute = 3")
    with pytest.raises(InputError, match=r"tolerance\.assumed\.otherwise: with this alternative"):
        [otherwise(contest, setting) for setting in settings(contest)]


@pytest.mark.parametrize(("encoding", "mark"), [("utf-8", codecs.BOM_UTF8), ("utf-16", b""), ("cp1251", b"")])
def test_a_rule_file_as_notepad_saves_it(tmp_path, encoding, mark):
    (tmp_path / "мои правила.toml").write_bytes(mark + rules(RAEM).origin.text.replace("\n", "\r\n").encode(encoding))
    assert load_rules(tmp_path / "мои правила.toml").model_dump() == rules(RAEM).model_dump()


def test_an_unknown_contest_gets_the_nearest():
    with pytest.raises(InputError, match='Did you mean "raem-2013"'):
        load_rules("raem-2031")


def test_a_contest_may_bring_its_country_file(tmp_path):
    (tmp_path / "own.dat").write_text("Utopia: 1: 2: EU: 50.0: -10.0: -1.0: UU:\n    UA,DL;\n", encoding="utf-8")
    text = starter("en").origin.text + '\n[countries]\nfile = "own.dat"\n'
    assert parse_rules(text, folder=tmp_path).country_list.place("DL1AA").country == "UU"
    with pytest.raises(InputError, match=r"countries\.file"):
        parse_rules(text.replace("own.dat", "../own.dat"), folder=tmp_path / "inner")


def test_starters_are_one_contest_in_two_languages():
    assert starter("en").model_dump() == starter("ru").model_dump()
    assert failed_examples(starter("ru")) == []
    assert (starter("en").systematic_errors.run, starter("en").systematic_errors.forgiven) == (2, "other")


def test_next_years_edition():
    contest = parse_rules(moved_to(rules(CUP), date(2027, 1, 16), "en"))
    assert contest.id == "russian-cup-cw-2027"
    assert contest.title.ru.endswith("2027")
    assert [tour.start for tour in contest.tours] == [datetime(2027, 1, 16, 15), datetime(2027, 1, 17, 6)]
    assert contest.deadlines.checklog == datetime(2027, 1, 24, 9, 59)
    assert "oldest.born >= 2009" in contest.origin.text
    assert "2009 года рождения" in contest.origin.text
    assert "1941-45" in contest.origin.text
    assert "round(km) <= 2000" in contest.origin.text


@pytest.mark.parametrize("name", bundled_ids())
def test_every_contest_can_be_moved(name):
    assert failed_examples(parse_rules(moved_to(rules(name), date(2031, 12, 31), "ru"))) == []


@pytest.mark.parametrize(
    ("table", "said"),
    [
        ("[[segments]]\nkhz = [[7, 8]]", "7-8 kHz lies in none"),
        ("[recordings]\ndeadline = 2001-01-01T00:00:00", "recordings.deadline: the deadline is before"),
        ('[[recordings.owed]]\ntitle = "T"\ntables = "SO"', r"recordings.owed\[1\].tables"),
        ('[[on_site.crews]]\ncategory = "TWO"\noperators = 2', r"on_site.crews\[1\].category"),
    ],
)
def test_a_rule_that_would_apply_to_nothing_is_refused(table, said):
    with pytest.raises(InputError, match=said):
        parse_rules(f"{starter('en').origin.text}\n{table}")


def test_russian_words_stay_where_logs_keep_them():
    assert rules(RAEM, "worked = 'RAEM'", "club = 'РОСТО'").uses("club")


def test_an_exchanges_values_may_be_typed_with_russian_letters():
    field = ExchangeField(name="region", type="code", values=["МА", "ok"], aliases={"МО": "МА"})
    assert (field.values, field.aliases) == (["MA", "OK"], {"MO": "MA"})


def test_a_name_in_a_comment_is_not_in_use():
    assert rules(RAEM).uses("serial_faults")
    assert not rules(RAEM, "format = 1", "format = 1  # not by lines_with_call").uses("lines_with_call")


def test_every_name_that_the_panel_may_be_shown_has_a_russian_title():
    contest = starter("en")
    names = {name for name in variables(contest, "result") if not name.startswith("own.")}
    assert names == {texts["en"] for texts in catalogue("variables").values()}
