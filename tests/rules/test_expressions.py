from contextlib import suppress
from decimal import Decimal

import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from radiojudge.rules import expressions
from radiojudge.rules.expressions import compile_expression
from radiojudge.texts import InputError

ROW = pl.DataFrame({"a": [7], "zero": [0], "sent.lat": [-34], "declared.words": [" SINGLE-OP LOW-BAND "]})


@pytest.mark.parametrize(
    ("source", "value"),
    [
        ("1234 * 1.1", Decimal("1357.4")),
        ("a / 2", Decimal("3.5")),
        ("round(5 / 2)", 3),
        ("1 + a / (1 + 1) * 2", 8),
        ("a / abs(-2) / 2", Decimal("1.75")),
        ("a / zero", None),
        ("100000 * 100000", 10**10),
        ("ABS(Sent.Lat)", 34),
        ("case when a between 1 and 9 then 'x' else 'y' end", "x"),
        ("declares('yl', 'low-band')", True),
        ("declares('LOW')", False),
    ],
)
def test_values_are_exact(source, value):
    assert ROW.select(compile_expression(source).value).item() == value


def test_terms_build_on_earlier_terms():
    terms = (("two", "1 + 1"), ("four", "two * two"))
    assert ROW.select(compile_expression("four * a", terms).value).item() == 28


def test_terms_cannot_blow_up():
    terms = tuple((f"t{n + 1}", " + ".join([f"t{n}"] * 10)) for n in range(20))
    with pytest.raises(InputError, match="too long"):
        compile_expression("t20", terms)


@pytest.mark.parametrize(
    "source",
    [
        "a in (select * from read_csv('{path}'))",
        "(select count(*) from '{path}')",
        "read_csv('{path}')",
        "1) from read_csv('{path}') where (1",
        "1 -- ' \n + (select 1 from read_csv('{path}')) --'",
        "1 /* ' */ + (select 1 from read_csv('{path}')) /* ' */",
        "'\\'' || (select a from read_csv('{path}'))",
        "e'x' || \"{path}\"",
        "1; select 1 from read_csv('{path}')",
    ],
)
def test_an_expression_cannot_read_a_file(tmp_path, source):
    (tmp_path / "secret.csv").write_text("a\n7\n", encoding="utf-8")
    with pytest.raises(InputError):
        compile_expression(source.format(path=(tmp_path / "secret.csv").as_posix()))


WORDS = [
    "select",
    "from",
    "read_csv",
    "a",
    "(",
    ")",
    "'f.csv'",
    "'",
    '"',
    "--",
    "-",
    "/",
    "*",
    "in",
    "1",
    ",",
    "\\",
    "$$",
]


@given(st.lists(st.sampled_from(WORDS), max_size=9), st.sampled_from(["", " "]))
def test_polars_never_sees_a_bare_word_that_is_not_ours(words, gap):
    seen = []
    with pytest.MonkeyPatch.context() as patch, suppress(InputError):
        patch.setattr(pl, "sql_expr", seen.append)
        compile_expression.__wrapped__(gap.join(words))
    allowed = {*expressions.KEYWORDS, "nullif", "cast", "as", "bigint"}
    for sql in seen:
        bare = pl.Series([sql]).str.replace_all("'[^']*'|\"[^\"]*\"", " ")
        assert set(bare.str.extract_all("[a-z_]+")[0]) <= allowed
        assert not bare.str.contains(r"--|/\*|['\"\\$]")[0]
