"""The panel's view of the mail, and the administrator's settings."""

from django.conf import settings
from django.core.paginator import Paginator
from django.db.models import Q
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.utils import timezone

from radiojudge.portal.mail import attention, polling
from radiojudge.portal.mail.contents import Contents, contents_of
from radiojudge.portal.mail.forms import MailboxForm
from radiojudge.portal.mail.handling import FileFate
from radiojudge.portal.mail.headers import parse
from radiojudge.portal.mail.models import Letter, Mailbox, mailbox_of
from radiojudge.portal.models import Contest, new_key
from radiojudge.portal.pages import done, download, show, url
from radiojudge.texts import InputError, message, printable

LETTERS_ON_A_PAGE = 100
LONGEST_TEXT_SHOWN = 5000


def letters(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    box = mailbox_of(contest)
    if box is None:
        return show(request, "mail/no_mailbox.html", contest=contest)
    found, wanted = attention.in_brief(box).reverse(), printable(request.GET.get("q", "")).strip()
    if wanted:
        found = found.filter(Q(sender__icontains=wanted) | Q(subject__icontains=wanted) | Q(answer__icontains=wanted))
    return show(
        request,
        "mail/letters.html",
        contest=contest,
        box=box,
        wanted=wanted,
        urgent=list(attention.open_letters(box).values()),
        letters=Paginator(found, LETTERS_ON_A_PAGE).get_page(request.GET.get("page")),
    )


def letter_page(request: HttpRequest, contest: Contest, number: int) -> HttpResponseBase:
    letter = _letter(contest, number)
    fates = [FileFate.model_validate(file) for file in letter.files]
    stored = contest.submissions.in_bulk([fate.submission for fate in fates if fate.submission])
    question = next((key for key, one in attention.open_letters(letter.mailbox).items() if one == letter), "")
    # What the robot has not read through might break this page.
    is_unread = letter.outcome in ("new", "failed", "too_many")
    contents = Contents() if is_unread else contents_of(parse(letter.raw.read()))
    return show(
        request,
        "mail/letter.html",
        contest=contest,
        letter=letter,
        files=[(fate, stored.get(fate.submission)) for fate in fates],
        question=question,
        wrong=attention.what_is_wrong(letter) if question else None,
        attached=[one.name for one in contents.attachments if one.name],
        text="\n".join(contents.texts).strip()[:LONGEST_TEXT_SHOWN],
    )


def letter_file(request: HttpRequest, contest: Contest, number: int) -> HttpResponseBase:
    return download(f"letter-{number}.eml", _letter(contest, number).raw.read())


def take_logs(request: HttpRequest, contest: Contest, number: int) -> HttpResponseBase:
    letter = _letter(contest, number)
    if not letter.may_be_forced:
        raise InputError(message("mail.nothing_to_do"))
    return _give_back(request, letter, outcome="new", is_forced=True, answer="", answer_state="")


def send_answer(request: HttpRequest, contest: Contest, number: int) -> HttpResponseBase:
    letter = _letter(contest, number)
    if not letter.may_be_answered:
        raise InputError(message("mail.nothing_to_do"))
    return _give_back(request, letter, answer_state="queued")


def _give_back(request: HttpRequest, letter: Letter, **changes: object) -> HttpResponseBase:
    """To the robot. Its answer will be a new letter, which a mail program must not hide as a repeat."""
    afresh = {"tries": 0, "due": timezone.now(), "answer_key": new_key(), "answer_trouble": ""}
    Letter.objects.filter(pk=letter.pk).update(**changes, **afresh)
    polling.poll_soon(letter.mailbox)
    return done(request, url("mail:letter_page", letter.mailbox.contest, letter.pk), "mail.in_a_moment")


def poll_now(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    polling.poll_soon(get_object_or_404(Mailbox, contest=contest))
    return done(request, url("mail:letters", contest), "mail.in_a_moment")


def mailbox_settings(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    box = mailbox_of(contest) or Mailbox(contest=contest)
    form = MailboxForm.of(request, box=box)
    if form.is_valid():
        form.save()
        return done(request, request.path, "mail.saved")
    return show(request, "mail/settings.html", contest=contest, box=box, form=form, is_public=bool(settings.PUBLIC_URL))


def check_connection(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    works = polling.check_connection(get_object_or_404(Mailbox, contest=contest))
    return done(request, url("mail:mailbox_settings", contest), "mail.connection_works" if works else "")


def _letter(contest: Contest, number: int) -> Letter:
    return get_object_or_404(Letter, mailbox__contest=contest, pk=number)
