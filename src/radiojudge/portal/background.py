"""The threads that work beside the pages while the portal serves."""

import logging
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from functools import partial

from django.core.management import call_command
from django.db import close_old_connections

from radiojudge.portal import jobs, limits
from radiojudge.portal.plugins import Plugin, plugins
from radiojudge.texts import message

_SECONDS_BETWEEN_BEATS = 2


def start_background(portal_url: str) -> None:
    _repeat(_run_queued, seconds=0.3)
    _repeat(_forget_the_expired, seconds=3600)
    for app in plugins():
        if type(app).work is not Plugin.work:
            _repeat(partial(app.work, portal_url), seconds=2)


def _repeat(step: Callable[[], None], seconds: float) -> None:
    def loop() -> None:
        while True:
            try:
                close_old_connections()
                step()
            except Exception:
                logging.getLogger(__name__).exception("Background work failed, and will be tried again")
                time.sleep(5)
            time.sleep(seconds)

    threading.Thread(target=loop, daemon=True).start()


def _run_queued() -> None:
    while run := jobs.claim_next():
        command = [sys.executable, "-m", "radiojudge.portal.worker", str(run.pk)]
        with subprocess.Popen(command, stdin=subprocess.PIPE) as worker:
            while not _has_ended(worker):
                jobs.report(run)
        # Does nothing to a run that has come to an end by itself.
        jobs.fail(run, message("desk.interrupted"))


def _has_ended(worker: subprocess.Popen[bytes]) -> bool:
    try:
        worker.wait(_SECONDS_BETWEEN_BEATS)
    except subprocess.TimeoutExpired:
        return False
    return True


def _forget_the_expired() -> None:
    limits.forget_expired()
    call_command("clearsessions")
