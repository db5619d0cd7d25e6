"""Sets the project up in .venv and runs `test`, `lint`, `wheel`, `benchmark`, or any radiojudge command: try `demo`."""

# So that a Python that is too old gets as far as being told so.
from __future__ import annotations

import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def install(extras: str) -> None:
    stamp = VENV / "installed-from"
    wanted = b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt")) + extras.encode()
    if stamp.exists() and stamp.read_bytes().startswith(wanted):
        return
    print("Installing into .venv, once ... / Установка в .venv, один раз ...", file=sys.stderr, flush=True)
    venv.create(VENV, with_pip=True)
    pip = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    subprocess.run([*pip, "-c", "constraints.txt", "-e", f".{extras}"], cwd=ROOT, check=True)
    stamp.write_bytes(wanted)


def find_browser() -> str | None:
    """RADIOJUDGE_BROWSER, else Chromium, Chrome or Edge on PATH or where its installer puts it."""
    if chosen := os.environ.get("RADIOJUDGE_BROWSER"):
        return shutil.which(chosen)
    names = ["chromium", "chromium-browser", "google-chrome", "chrome", "microsoft-edge", "msedge"]
    for programs in filter(None, map(os.environ.get, ("PROGRAMFILES", "PROGRAMFILES(X86)"))):
        names += [rf"{programs}\Google\Chrome\Application\chrome.exe"]
        names += [rf"{programs}\Microsoft\Edge\Application\msedge.exe"]
    names += ["/Applications/Google Chrome.app/Contents/MacOS/Google Chrome"]
    return next(filter(None, map(shutil.which, names)), None)


def find_postgresql() -> Path | None:
    """The folder with initdb: that of PATH, else the newest where Debian's or Windows's installer puts it."""
    usual = [*Path("/usr/lib/postgresql").glob("*/bin")]
    usual += Path(os.environ.get("PROGRAMFILES", "C:/Program Files")).glob("PostgreSQL/*/bin")
    # Versions before 10 have a dot in their number.
    usual.sort(key=lambda folder: ("." not in folder.parent.name, folder.parent.name), reverse=True)
    found = shutil.which("initdb") or shutil.which("initdb", path=os.pathsep.join(map(str, usual)))
    return Path(found).resolve().parent if found else None


def apt_install(*packages: str) -> None:
    print(f"Installing {packages[0]} for the tests ...", flush=True)
    quiet = os.environ | {"DEBIAN_FRONTEND": "noninteractive"}
    for step in (["update"], ["install", "--yes", "--no-install-recommends", *packages]):
        subprocess.run(["apt-get", "-qq", *step], env=quiet, stdout=subprocess.DEVNULL, check=False)


def install_test_programs() -> None:
    """Where this is not possible or fails, the tests that need them say so."""
    if not (hasattr(os, "geteuid") and os.geteuid() == 0 and shutil.which("apt-get")):
        return
    if not os.environ.get("RADIOJUDGE_BROWSER") and not find_browser():
        apt_install("chromium", "fonts-dejavu-core")
    if not find_postgresql():
        # The tests start their own server; without this the package would make one and leave it running.
        no_server = Path("/etc/postgresql-common/createcluster.d/radiojudge.conf")
        no_server.parent.mkdir(parents=True, exist_ok=True)
        no_server.write_text("create_main_cluster = false\n", encoding="ascii")
        apt_install("postgresql")
        no_server.unlink()


def main(arguments: list[str]) -> None:
    job, rest = arguments[0] if arguments else "", arguments[1:]
    steps = {
        # Where Python is told to write no bytecode, each of the tests' processes would compile the source again.
        "test": [
            ["-m", "compileall", "-q", "src"],
            ["-m", "pytest", *(rest or ["-n", "auto", "--maxprocesses", "4", "--dist", "worksteal"])],
        ],
        "lint": [["-m", "ruff", "check"], ["-m", "ruff", "format", "--check"], ["-m", "mypy"]],
        "wheel": [[".ci/wheel_check.py", *rest]],
        "benchmark": [["-m", "benchmark", *rest]],
    }.get(job, [])
    install("[dev]" if steps else "")
    if job == "test":
        install_test_programs()
    for step in steps:
        subprocess.run([PYTHON, *step], cwd=ROOT, check=True)
    if not steps:
        # For the commands that help and the demo suggest.
        typed = subprocess.list2cmdline([Path(sys.orig_argv[0]).name.removesuffix(".exe"), sys.argv[0]])
        named = os.environ | {"RADIOJUDGE_PROGRAM": typed}
        subprocess.run([PYTHON, "-m", "radiojudge", *arguments], env=named, check=True)


if __name__ == "__main__":
    if sys.version_info < (3, 11) or sys.maxsize < 2**32:
        sys.exit("radiojudge needs 64-bit Python 3.11 or later. / Нужен 64-разрядный Python 3.11 или новее.")
    try:
        main(sys.argv[1:])
    except subprocess.CalledProcessError as failure:
        sys.exit(failure.returncode)
    except KeyboardInterrupt:
        sys.exit(130)
