"""A process for one run, so that judging takes no time or memory from the pages, and its death harms nothing."""

import os
import sys
import threading

from radiojudge.portal.starting import set_up_django


def _end_with_the_server() -> None:
    """The server holds our input open for as long as it lives."""
    os.read(sys.stdin.fileno(), 1)
    os._exit(1)


def main(run_id: int) -> None:
    set_up_django()
    from radiojudge.portal.models import Run
    from radiojudge.portal.working import perform

    # After the imports: on Windows, loading a library can hang while another thread waits on a pipe.
    threading.Thread(target=_end_with_the_server, daemon=True).start()
    perform(Run.objects.get(pk=run_id))


if __name__ == "__main__":
    main(int(sys.argv[1]))
