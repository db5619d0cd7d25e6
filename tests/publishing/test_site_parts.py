from datetime import datetime
from decimal import Decimal

import pytest
from publishing.sample import publication_of

from radiojudge.api import Inputs
from radiojudge.publish.counts import qso_counts
from radiojudge.publish.site import tallies
from radiojudge.publish.site.charts import MOST_BARS, Timeline
from radiojudge.publish.site.geography import map_of
from radiojudge.publish.site.marking import Spot, marked
from radiojudge.publish.site.overview import activity
from radiojudge.rules.loading import load_rules
from radiojudge.rules.operating import Tour
from radiojudge.simulate.contest import simulate

HEAD = "QSO: 7012 CW 2017-01-14 0005 "


@pytest.mark.parametrize(
    ("line", "spot", "shown"),
    [
        ("R1A 005 R2B 005", Spot("005", "006", "received"), "R1A 005 R2B 00[5]"),
        ("R1A 5 R2B 5", Spot("005", "006", "sent"), "R1A [5] R2B 5"),
        ("R1A 14 R2B 15", Spot("14", "24", "sent"), "R1A [1]4 R2B 15"),
        ("R1A 012LP32 R2B 007ko85", Spot("KO85", "KO86", "received"), "R1A 012LP32 R2B 007ko8[5]"),
        ("R1A 1 UA9AAA/P 2", Spot("UA9AAA/P", "UA9AAA", "received"), "R1A 1 UA9AAA[/P] 2"),
        ("R1A 1 UA9AAA 2 <b>", Spot("009", "008", "received"), "R1A 1 UA9AAA 2 &lt;b&gt;"),
    ],
)
def test_marks_the_differing_characters(line, spot, shown):
    assert marked(HEAD + line, [spot]) == HEAD + shown.replace("[", "<mark>").replace("]", "</mark>")


@pytest.mark.parametrize("rules", ["rrtc-2019", "ural-cup-2022", "cq-ww-cw", "russian-vhf-2017"])
def test_an_entrants_tables_add_up_to_the_score(rules, tmp_path):
    simulate(load_rules(rules), tmp_path, stations=40, qsos=2000, seed=3)
    standings = Inputs.find(rules, tmp_path / "logs", next(tmp_path.glob("roster.csv"), None)).judge()
    judgement = standings.judgement
    causes, extras = tallies.by_verdict(judgement.qsos, judgement), tallies.extras_by_band(judgement.qsos, judgement)
    assert any(score.final.score < score.claimed.score for score in judgement.scores)
    for number, score in enumerate(judgement.scores):
        final, claimed = (total.terms(judgement.contest)["points"] for total in (score.final, score.claimed))
        assert sum((row["points"] for row in causes[number]), Decimal(0)) == final - claimed
        for rule, count in enumerate(score.final.multipliers + score.final.bonuses):
            assert sum(band.won.total() for band in extras[number] if band.rule == rule) == count
    for table in standings.tables:
        if "band" in table.title.parts:
            counts, band = qso_counts(judgement, table), table.name.split("-")[-1]
            counted = judgement.qsos.filter("counted", band=band)["entry"].to_list()
            assert all(counts[row.entry][1] == counted.count(row.entry) > 0 for row in table.rows)


def test_activity_counts_each_band_and_leaves_listeners_out(sample):
    chart = activity(publication_of(sample))
    assert (chart.series, chart.bars[0].counts, chart.bars[12].counts) == (["80 m", "40 m"], [2, 0], [0, 2])
    assert [bar.label for bar in chart.bars if bar.label] == ["16:00", "17:00", "18:00", "19:00"]


def test_chart_skips_the_break_between_tours_and_bounds_a_long_contest():
    contest = load_rules("russian-cup-cw-2017")
    assert [bar.after_a_break for bar in Timeline(contest, 60).chart(["x"], {}).bars] == [n == 4 for n in range(8)]
    year = contest.model_copy(update={"tours": [Tour(start=datetime(2020, 1, 1), end=datetime(2020, 12, 31))]})
    assert 30 < len(Timeline(year, 60).chart(["x"], {}).bars) <= MOST_BARS


def test_map_puts_entrants_where_they_are_even_across_the_date_line(sample):
    log = sample / "logs" / "UA4EEE.log"
    log.write_bytes(log.read_bytes().replace(b"LO45", b"AP26"))
    found = map_of(publication_of(sample))
    dots = {name: dot for dot in found.dots for name in dot.names}
    assert dots["DL1DDD"].x < dots["UA1BBB"].x < dots["UA3AAA"].x < dots["RK9CCC/P"].x < dots["UA4EEE"].x
    assert dots["UA1BBB"].y < dots["UA3AAA"].y < dots["DL1DDD"].y
    assert all(0 < dot.x < found.width and 0 < dot.y < found.height for dot in found.dots)
    x, y, _ = next(label for label in found.labels if label[2] == "KO")
    assert x < dots["UA3AAA"].x and y > dots["UA3AAA"].y
