"""The ledger's pages."""

from functools import partial

from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404

from radiojudge.portal.models import Contest
from radiojudge.portal.onsite import money
from radiojudge.portal.onsite.forms import MoneyForm, RefundForm, cited
from radiojudge.portal.onsite.models import Station
from radiojudge.portal.onsite.views.finding import path_to, take_station_form
from radiojudge.portal.pages import done, language, show
from radiojudge.rules.on_site import applying
from radiojudge.texts import message


def ledger(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    stations = contest.stations.prefetch_related("payments", "protests__protest")
    rows = [(station, account) for station in stations for account in money.accounts_of(station)]
    rows = [(station, account) for station, account in rows if account.owed or account.paid]
    return show(request, "onsite/ledger.html", contest=contest, rows=rows)


def record_money(request: HttpRequest, station: Station) -> HttpResponseBase:
    form = MoneyForm.of(request, initial=request.GET.dict())
    form.offer("account", [(account.name, account.title.text(language())) for account in money.accounts_of(station)])
    return take_station_form(request, station, form, "record_money", partial(money.record_money, station))


def strike_payment(request: HttpRequest, station: Station, number: int) -> HttpResponseBase:
    money.strike_payment(get_object_or_404(station.payments, pk=number))
    return done(request, path_to("station_page", station))


def grant_refund(request: HttpRequest, station: Station) -> HttpResponseBase:
    form = RefundForm.of(request, initial={"refund": station.refund})
    grounds = [
        (one.name, cited(message("onsite.refund_of", title=one.title, percent=one.percent), one.clause))
        for one in applying(station.rules.refunds, station.category)
    ]
    form.offer("refund", [("", "—"), *grounds])
    return take_station_form(request, station, form, "grant_refund", partial(money.grant_refund, station))
