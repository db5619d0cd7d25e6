"""The manual's examples run. Of those that start a server or name a file that is not there, only flags are checked."""

import re
import tomllib
from contextlib import chdir

import pytest
from building import RAEM, ROOT
from product.messages_page import PAGE as MESSAGES
from product.messages_page import text as messages_text
from product.pages import PAGES, blocks
from product.terminal import every_command

from radiojudge.rules.loading import bundled_ids
from radiojudge.texts import catalogue

COMMANDS = dict(every_command())
DOCS = ROOT / "docs"
TRANSLATED = {ROOT / "README.md": ROOT / "README.ru.md"}
TRANSLATED |= {page: DOCS / "ru" / page.name for page in (DOCS / "guides").iterdir()}
# A reader follows these step by step. Other pages may name files that the reader is taken to have.
COMPLETE = {*TRANSLATED, *TRANSLATED.values(), DOCS / "commands.md"}
# The Russian README has only the English one's commands.
WITH_EXAMPLES = [page for page in PAGES if any(blocks(page)) and page.name != "README.ru.md"]
# The others serve until they are stopped, or keep their data outside the test's folder.
RUN_HERE = {"demo", "check", "judge", "publish", "diff", "whatif", "simulate", "rules"}


def lacks_a_file(arguments, folder):
    inputs = [word for before, word in zip(["", *arguments], arguments, strict=False) if before != "--out"]
    return any(word.isupper() or (re.search(r"\.[a-z]\w+$", word) and not (folder / word).exists()) for word in inputs)


def follow(page, terminal, folder):
    printed = ""
    for block in blocks(page):
        if block.language == "toml":
            tomllib.loads(block.text)
        if block.language == "python":
            program = compile(block.text, page.name, "exec")
            if "radiojudge" in block.text:
                with chdir(folder):
                    exec(program, {})
        elif block.name == "output":
            for line in block.text.splitlines():
                assert any(said.startswith(line) for said in printed.splitlines()), printed
        elif block.name:
            with (folder / block.name).open("a" if block.adds else "w", encoding="utf-8") as file:
                file.write(block.text)
                if block.name == "settings.toml" and not block.adds:
                    # Drawing diplomas is most of a run's time.
                    file.write("[diplomas]\ndpi = 72\n")
        for arguments in block.commands:
            command = COMMANDS.get(tuple(arguments[:2])) or COMMANDS[arguments[0],]
            flags = {flag for item in command.params for flag in (*item.opts, *item.secondary_opts)}
            assert set(re.findall(r"(?<![\w-])--[\w-]+", " ".join(arguments))) <= {*flags, "--help"}, arguments
            if arguments[0] not in RUN_HERE or "--portal" in arguments:
                continue
            if page not in COMPLETE:
                if lacks_a_file(arguments, folder):
                    continue
                if "logs" in arguments and not (folder / "logs").exists():
                    contest = arguments[1] if arguments[1] in bundled_ids() else RAEM
                    terminal.run("simulate", contest, "--out", ".", "--stations", 6, "--qsos", 40, cwd=folder)
            done = terminal.run(*arguments, cwd=folder)
            assert done.code == 0, (arguments, done.out, done.err)
            printed = done.out


@pytest.mark.parametrize("page", WITH_EXAMPLES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_examples_run(page, terminals, tmp_path):
    follow(page, terminals["ru" if page in TRANSLATED.values() else "en"], tmp_path)
    if page.name == "judge.md":
        assert len(list(tmp_path.glob("**/final/protocol.pdf"))) == 5
        assert len((tmp_path / "final" / "questions.csv").read_bytes().splitlines()) == 1


@pytest.mark.parametrize(
    "example",
    [
        "    radiojudge rules list --all\n",
        "```sh\nradiojudge rules show none\n```\n",
        "```sh\nradiojudge rules list\n```\n```text output\nnone\n```\n",
    ],
)
def test_a_wrong_example_is_noticed(example, terminals, tmp_path):
    (tmp_path / "page.md").write_text(f"Text.\n\n{example}", encoding="utf-8")
    with pytest.raises(AssertionError):
        follow(tmp_path / "page.md", terminals["en"], tmp_path)


@pytest.mark.parametrize(("english", "russian"), TRANSLATED.items(), ids=lambda page: page.name)
def test_a_translation_has_the_same_commands(english, russian):
    ours, theirs = ([command for block in blocks(page) for command in block.commands] for page in (english, russian))
    assert ours == theirs != []


def test_links_to_headings_lead_somewhere():
    for page in PAGES:
        for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#([^)]+)\)", page.read_text(encoding="utf-8")):
            headings = re.findall(r"^#+ (.+)", (page.parent / (target or page.name)).read_text(encoding="utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in headings], page


def test_the_reference_gives_every_command_with_every_flag():
    rows = re.findall(r"^\| `([^`]+)`(.*)", (DOCS / "commands.md").read_text(encoding="utf-8"), re.MULTILINE)
    for path, command in COMMANDS.items():
        if not hasattr(command, "commands"):
            row = " ".join(call + rest for call, rest in rows if tuple(call.split()[: len(path)]) == path)
            flags = {flag for item in command.params for flag in (*item.opts, *item.secondary_opts) if flag[0] == "-"}
            assert row, path
            assert flags - {"--lang"} <= set(re.findall(r"--[\w-]+", row)), path


def test_the_list_of_messages_is_up_to_date():
    assert MESSAGES.read_text(encoding="utf-8") == messages_text(), "Renew it: python tests/product/messages_page.py"


@pytest.mark.parametrize(
    ("page", "language"), [(DOCS / "guides" / "judge.md", "en"), (DOCS / "ru" / "judge.md", "ru")], ids=["en", "ru"]
)
def test_the_buttons_that_the_guide_names_are_there(page, language):
    steps = re.search(r"\n1\. .*?\n\n", page.read_text(encoding="utf-8"), re.DOTALL)[0]
    named = {" ".join(name.split()).removesuffix(".") for name in re.findall(r"\*\*([A-ZА-Я][^*]+)\*\*", steps)}
    labels = {texts[language] for section in ("portal", "desk") for texts in catalogue(section).values()}
    assert len(named) > 15
    assert named - labels == set()
