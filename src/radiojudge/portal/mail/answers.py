"""The text of the robot's answer: what the web form would have shown."""

from collections.abc import Iterator, Sequence

from radiojudge.portal.intake.answers import notes_on
from radiojudge.portal.intake.reading import Note
from radiojudge.portal.intake.receiving import Received
from radiojudge.portal.models import Contest, Submission
from radiojudge.portal.moments import written
from radiojudge.portal.pages import url
from radiojudge.texts import Language, Message, printable, say, spell

_RULE = "\n\n" + "-" * 40 + "\n\n"


def answer_text(
    contest: Contest,
    received: Sequence[Received],
    remarks: Sequence[Message],
    languages: Sequence[Language],
    portal_url: str,
) -> str:
    """No line may pass for a log's when it comes back in a reply: what is the sender's stands in quotation marks."""
    versions = [_paragraphs(contest, received, remarks, language, portal_url) for language in languages]
    pointer = say("mail.english_is_below", "en") + "\n\n" if len(versions) > 1 else ""
    return pointer + _RULE.join("\n\n".join(paragraphs) for paragraphs in versions) + "\n"


def _paragraphs(
    contest: Contest, received: Sequence[Received], remarks: Sequence[Message], language: Language, portal_url: str
) -> Iterator[str]:
    yield say("mail.answer_opening", language, contest=contest.rules.title)
    for one in received:
        verdict = "mail.file_is_kept" if one.is_accepted else "mail.file_is_refused"
        lines = [say(verdict, language, name=one.name), *(_note(note, language) for note in notes_on(one))]
        yield "\n".join(map(printable, lines))
        if one.submission and one.is_accepted:
            yield _receipt(one.submission, language, portal_url)
    yield from (remark.text(language) for remark in remarks)
    if any(one.submission and one.submission.state == "held" for one in received):
        yield say("mail.how_to_confirm", language)
    if any(one.is_accepted for one in received):
        yield say("mail.keep_the_link", language)
        rule = contest.rules.deadlines
        yield say("mail.how_to_replace" if not rule or rule.resend else "mail.how_to_add", language)
    yield say("mail.answer_closing", language, link=portal_url + url("contest_page", contest))


def _note(note: Note, language: Language) -> str:
    place = ", " + say("portal.at_line", language, line=note.line) if note.line else ""
    quote = " " + say("mail.quote", language, line=note.quote) if note.quote else ""
    return f"* {say(f'portal.level_{note.level}', language)}{place}. {note.text.text(language)}{quote}"


def _receipt(submission: Submission, language: Language, portal_url: str) -> str:
    reading = submission.reading
    operators = [person.name or person.call for person in reading.operators if not person.coach]
    return say(
        "mail.receipt",
        language,
        number=submission.pk,
        received=written(submission.arrived or submission.stored),
        call=reading.call,
        category=reading.category or "—",
        operators=spell(operators, language) or "—",
        qsos=reading.qsos,
        score=reading.score,
        link=portal_url + url("receipt_page", submission.receipt),
    )
