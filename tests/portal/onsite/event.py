"""A small championship, taken to any of its steps through the panel's own pages."""

from building import RRTC, Air, cabrillo, rules
from portal.factories import a_contest, a_user, member, signed_in, upload

from radiojudge.portal.judging.matters import open_matters
from radiojudge.portal.onsite.admitting import lacks
from radiojudge.portal.onsite.checklists import papers_to_show
from radiojudge.portal.onsite.money import accounts_of
from radiojudge.portal.pages import url
from radiojudge.rules.on_site import applying

CALLS = [f"R3{digit}{letter}Q" for digit in "1234" for letter in "WXYZ"]
CODES = [f"Q{one}{two}" for one in "WXYZ" for two in "WXYZ"]
TOUR_TIMES = ("0710", "0910", "1110", "1310")


def application(name, category="CH-ONE", subject="MA", **changes):
    fields = {"name": name, "category": category, "subject": subject, "contact": "+7 900 111-22-33"}
    for number in range(1, 2 if category == "CH-ONE" else 3):
        person = {"full_name": f"Оператор{number} {name}", "born": "2002-03-04", "rank": "МС", "citizen": "on"}
        person |= {"call": f"UA{number}AAA", "address": "Полевая улица, 7"}
        fields |= {f"operator-{number}-{key}": value for key, value in person.items()}
    return fields | {"referee-1-full_name": "Судьин Семён"} | changes


def logs_of(*stations, at=TOUR_TIMES):
    """By file name. In each tour every station works UA4PBB, at home, and the first two work each other."""
    files, home = {}, []
    for tour, time in enumerate(at):
        seats = {station.calls[tour]: station.codes[tour] for station in stations}
        air = Air("2019-07-20", "599 {place}", seats | {"UA4PBB": "29"})
        for call in seats:
            air.work(call, "UA4PBB", time, khz=14020)
        if len(seats) > 1:
            air.work(*list(seats)[:2], time)
        for station, call in zip(stations, seats, strict=True):
            header = f"CONTEST: OZCHR\nLOCATION: MA\nOPERATORS: {station.operators[0].name}, 2002, МС, UA1AAA"
            files[f"{call}.cbr"] = cabrillo(call, air.lines[call], header)
        home += air.lines["UA4PBB"]
    return files | {"UA4PBB.cbr": cabrillo("UA4PBB", home, "CATEGORY: SINGLE-OP ALL LOW\nLOCATION: TA")}


def asked(event):
    return [(one.question.kind, *one.question.proposal[:5]) for one in open_matters(event.contest, None)]


def lacking(station):
    return [lack.code.removeprefix("onsite.lacks_") for lack in lacks(station)]


class Event:
    def __init__(self, *changes, based_on=RRTC):
        self.contest = a_contest(rules(based_on, *changes))
        self.chief = member(self.contest)

    def path(self, view, name=None, *more):
        return url(f"onsite:{view}", self.contest, *([self[name].pk] if name else []), *more)

    def __getitem__(self, name):
        self.contest.refresh_from_db()
        return self.contest.stations.get(name=name)

    def post(self, view, station=None, *more, by=None, **fields):
        return (by or self.chief).post(self.path(view, station, *more), fields)

    def do(self, view, station=None, *more, **fields):
        response = self.post(view, station, *more, **fields)
        assert response.status_code == 302, response.content.decode()
        self.contest.refresh_from_db()

    def select(self, *names, **details):
        for name in names:
            self.do("enter", **application(name, **details))
        self.do("fill_places")
        return self

    def papers(self, name):
        station = self[name]
        return [paper.key for paper in papers_to_show(station.rules, station.category, station.people)]

    def pay(self, name):
        for account in accounts_of(self[name]):
            self.do("record_money", name, account=account.name, movement="paid", amount=account.owed)

    def admit(self, *names):
        for name in names:
            self.pay(name)
            self.do("admission", name, papers=self.papers(name))
        return self

    def draw(self, *names, **details):
        self.select(*names, **details).admit(*names)
        self.do("commit", calls=" ".join(CALLS), codes=" ".join(CODES))
        self.do("draw_lots", word="берёза 73")
        return self

    def referee(self, name):
        """Assigned, and signed in."""
        user = a_user(self.contest, "referee")
        self.do("assign_referee", name, referee=user.pk, qualified="on")
        return signed_in(user)

    def findings(self, name, **changes):
        station = self[name]
        checks = applying(station.rules.inspection, station.category)
        return {f"check-{check.name}": check.most or "yes" for check in checks} | {"referee_present": "yes"} | changes

    def clear(self, name, **changes):
        """Gives the station's referee."""
        self.do("inspection", name, **self.findings(name, **changes))
        self.do("approve", name, self[name].last_inspection.pk)
        return self.referee(name)

    def hand_in(self, name, files, by=None):
        own = [upload(file, text) for file, text in files.items() if file.removesuffix(".cbr") in self[name].calls]
        self.do("upload_logs", name, logs=own, by=by)
