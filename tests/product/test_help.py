import re
import shlex

import pytest
from building import run
from product.terminal import every_command

COMMANDS = dict(every_command())


@pytest.mark.parametrize("language", ["en", "ru"])
def test_every_help_has_an_example_of_its_own_command(terminals, tmp_path, language):
    for path in COMMANDS:
        done = terminals[language].run(*path, "--help", cwd=tmp_path)
        examples = re.findall(r"^(?:Example|Пример).*?: radiojudge (.+)", done.out, re.MULTILINE)
        assert (done.code, bool(examples)) == (0, True), path
        for words in map(shlex.split, examples):
            assert tuple(words[: len(path)]) == path
            named = COMMANDS.get(tuple(words[:2])) or COMMANDS[words[0],]
            named.make_parser(named.context_class(named)).parse_args(words)


def test_every_argument_and_option_is_explained():
    assert not [(path, item.name) for path, command in COMMANDS.items() for item in command.params if not item.help]


@pytest.mark.parametrize(
    ("call", "said"),
    [
        ("", "Commands:"),
        ("--lang en", "The command is missing"),
        ("jugde", 'There is no command "jugde". Did you mean "judge"?'),
        ("rules shw", 'Did you mean "show"?'),
        ("judge a", "LOGS... is missing"),
        ("judge a b", "--out DIR is missing"),
        ("judge a b --ot c", 'There is no option --ot. Did you mean "--out"?'),
        ("judge a b --out", "--out needs a value"),
        ("publish a b --final=1", "--final takes no value"),
        ("judge a b --out c --lang de", "Give one of: en, ru"),
        ("simulate a --out b --seed x", "Give a whole number"),
        ("rules new --date 31.02.2026", "2026-12-27, 27.12.2026"),
        ("diff my results new results", "Too many arguments: new results. Put a path that has spaces in double quotes"),
    ],
)
def test_a_wrong_call_is_told_what_to_mend(terminals, tmp_path, call, said):
    done = terminals["en"].run(*call.split(), cwd=tmp_path)
    assert (done.code, said in done.err, done.out) == (2, True, ""), done.err


def test_the_language_may_be_named_before_the_command():
    assert run("--lang", "ru", "rules", "/?").stdout.startswith("Вызов: radiojudge rules КОМАНДА")
