"""The real `radiojudge serve`, and what it must survive."""

import http.client
import os
import re
import socket
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urlsplit
from urllib.request import urlopen

import pytest
from building import RAEM, cabrillo, run
from portal.factories import a_contest, judged, released, send_all, three_logs
from portal.postgresql import free_port
from portal.serving import Server, post_log

from radiojudge.portal import jobs
from radiojudge.portal.judging import releasing


def log_of(number):
    call = f"UA{number % 10}{chr(65 + number // 10 % 26)}{chr(65 + number // 260)}"
    return cabrillo(call, [f"7012 CW 2013-12-29 0010 {call} 001 55N37O UA1BBB 001 60N30O"])


def wait_until(is_so):
    for _ in range(1200):
        if is_so():
            return
        time.sleep(0.05)
    pytest.fail("It never came to be.")


def test_a_first_start_makes_everything_and_prints_a_link_that_works(tmp_path):
    data = tmp_path / "Мои данные"
    with Server(data) as server, urlopen(re.search(r"\S+/invitations/\S+", server.said)[0]) as page:
        assert server.url.startswith("http://127.0.0.1:")
        assert "The first judge" in page.read().decode()
        assert run("contest", "add", RAEM, "--data", data, "--deadline", "2099-01-01T00:00").returncode == 0
        status, receipt = post_log(server.url, RAEM, "Отчёт.cbr", log_of(1))
        assert (status, receipt["file"], receipt["late"]) == (201, "Отчёт.cbr", False)
        busy = run("serve", "--data", data, "--port", urlsplit(server.url).port)
        assert (busy.returncode, "server.cannot_listen" in busy.stderr) == (2, True)


def test_a_burst_from_one_address_to_two_processes_is_all_taken(server, database):
    contest, count = a_contest(), 200 if database == "sqlite" else 40
    logs = [log_of(number) for number in range(count)] + [log_of(0) + "\n" * extra for extra in range(1, 9)]
    with Server(server.data) as second, ThreadPoolExecutor(50) as pool:
        urls = [server.url, second.url] * len(logs)
        answers = list(pool.map(lambda url, log: post_log(url, RAEM, "log.cbr", log), urls, logs[::-1]))
    assert {status for status, _ in answers} == {201}
    current = contest.submissions.filter(state="current")
    assert (current.count(), len({file.name for file in current})) == (count, count)
    assert sorted(contest.submissions.filter(call="UA0AA").values_list("version", flat=True)) == list(range(1, 10))


def test_killing_the_server_in_a_rush_loses_no_log_that_has_a_receipt(server):
    contest, receipts, enough = a_contest(), {}, threading.Event()

    def send(number):
        try:
            receipts[post_log(server.url, RAEM, "log.cbr", log_of(number))[1]["receipt"]] = log_of(number)
        except (OSError, http.client.HTTPException):
            return
        if len(receipts) >= 10:
            enough.set()

    with ThreadPoolExecutor(20) as pool:
        pool.map(send, range(300))
        assert enough.wait(60)
        server.kill()
    stored = {file.pk: file.file.read().decode() for file in contest.submissions.all()}
    assert 10 <= len(receipts) < 300
    assert receipts.items() <= stored.items()
    assert contest.receipts.count() == contest.events.filter(action="intake.did_current").count() == len(stored)


def test_a_killed_run_leaves_the_last_release_whole(portal):
    contest = a_contest()
    send_all(contest, three_logs())
    first = released(contest).run.folder
    before = {path: path.read_bytes() for path in first.rglob("*.*")}
    judged(contest)
    contest.languages = ["en", "ru"]
    contest.save()
    with contest.locked():
        doomed = releasing.release(contest, releasing.Order(name="Second"))
    with Server(portal):
        wait_until((doomed.folder / "en" / "qsos.csv").exists)
    contest.runs.filter(pk=doomed.pk).update(beat=doomed.beat - jobs.SILENCE)
    with Server(portal) as server:
        with contest.locked():
            again = jobs.judge_soon(contest)
        wait_until(lambda: contest.runs.get(pk=again.pk).state == "done" and not doomed.folder.exists())
        with urlopen(f"{server.url}/contests/{RAEM}/results/1/en/index.html") as page:
            assert page.read() == before[first / "en" / "index.html"]
    assert (contest.runs.get(pk=doomed.pk).state, contest.releases.count()) == ("failed", 1)
    assert {path: path.read_bytes() for path in first.rglob("*.*")} == before


@pytest.mark.only_on("sqlite")
def test_too_much_is_refused_by_its_header_and_a_client_that_sends_it_all_still_hears_why(server):
    a_contest()
    address = urlsplit(server.url)
    for path, length in ((f"/api/contests/{RAEM}/logs", 10**10), ("/sign-in/", 2 * 2**20)):
        with socket.create_connection((address.hostname, address.port), timeout=30) as line:
            line.sendall(f"POST {path} HTTP/1.1\r\nHost: localhost\r\nContent-Length: {length}\r\n\r\n".encode())
            assert line.recv(100).startswith(b"HTTP/1.1 413")
    answers = [post_log(server.url, RAEM, "big.cbr", b"x" * size) for size in (20 * 2**20 + 1, 60 * 2**20)]
    assert [(status, body["messages"][0]["code"]) for status, body in answers] == [
        (422, "common.too_large"),
        (413, "portal.too_large"),
    ]


@pytest.mark.only_on("sqlite")
def test_behind_https_the_deployment_check_is_clean_and_the_proxy_is_believed(portal):
    contest, port, public = a_contest(), free_port(), "https://logs.example.org"
    check = [sys.executable, "-m", "django", "check", "--deploy", "--fail-level", "WARNING"]
    settings = {"DJANGO_SETTINGS_MODULE": "radiojudge.portal.settings", "RADIOJUDGE_DATA": str(portal)}
    settings["DJANGO_ALLOW_ASYNC_UNSAFE"] = ""
    for address, code in ((public, 0), ("", 1)):
        checked = subprocess.run(check, env=os.environ | settings | {"RADIOJUDGE_URL": address}, capture_output=True)
        assert checked.returncode == code, checked.stderr
    proxied = {"Host": "logs.example.org", "X-Forwarded-Proto": "https", "X-Forwarded-For": "127.0.0.77"}
    with Server(portal, "--port", str(port), "--url", public):
        _, receipt = post_log(f"http://127.0.0.1:{port}", RAEM, "log.cbr", log_of(1), proxied)
        plain = http.client.HTTPConnection("127.0.0.1", port)
        plain.request("GET", "/")
        assert plain.getresponse().getheader("Location") == f"{public}/"
        plain.close()
    assert (receipt["link"].startswith(f"{public}/receipts/"), contest.submissions.get().sender) == (True, "127.0.0.77")
