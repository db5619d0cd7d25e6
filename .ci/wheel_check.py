"""Builds the wheel, and runs the main job from it outside the checkout: `python run.py wheel [--clean]`.

It borrows the dependencies from .venv. With --clean it downloads them into empty environments instead, once for the
wheel and once for the checkout's git URL, which installs the last commit.
"""

import os
import re
import subprocess
import sys
import sysconfig
import tempfile
import venv
import zipfile
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

ROOT = Path(__file__).resolve().parents[1]
PIP = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]


def output_of(*command: str | Path, cwd: Path) -> str:
    return subprocess.run(command, cwd=cwd, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout


def build(folder: Path) -> Path:
    output_of(*PIP, "wheel", "--no-deps", ROOT, cwd=folder)
    [wheel] = folder.glob("*.whl")
    source = ROOT / "src"
    wanted = {path for path in source.rglob("*") if path.is_file() and "__pycache__" not in path.parts}
    with zipfile.ZipFile(wheel) as archive:
        missing = wanted - {source / name for name in archive.namelist()}
    assert not missing, f"not in the wheel: {sorted(missing)}"
    return wheel


def install(requirement: str | Path, home: Path, clean: bool) -> Path:
    """Gives the `radiojudge` program."""
    venv.create(home)
    paths = sysconfig.get_paths("venv", vars={"base": home, "platbase": home})
    output_of(*PIP, "--python", home, "install", *([] if clean else ["--no-deps"]), requirement, cwd=home)
    if not clean:
        # Python does not read the .pth files of a folder added this way, so the checkout stays out of reach.
        Path(paths["purelib"], "borrowed.pth").write_text(sysconfig.get_path("purelib"), encoding="locale")
    scripts = Path(paths["scripts"])
    found = output_of(scripts / "python", "-c", "import radiojudge; print(radiojudge.__file__)", cwd=home)
    assert Path(found.strip()).is_relative_to(home), found
    return scripts / "radiojudge"


def try_out(program: Path, folder: Path) -> None:
    folder.mkdir()
    assert "raem-2013" in output_of(program, "rules", "list", cwd=folder)
    assert "index.html" in output_of(program, "demo", cwd=folder)
    output_of(program, "publish", "demo/rules.toml", "demo/logs", "--out", "итоги", "--lang", "ru", cwd=folder)
    assert "Учебный кубок" in (folder / "итоги" / "index.html").read_text(encoding="utf-8")
    assert (folder / "итоги" / "protocol.pdf").read_bytes().startswith(b"%PDF")
    assert any((folder / "итоги" / "diplomas").rglob("*.jpg"))
    try_the_portal(program, folder)


def try_the_portal(program: Path, folder: Path) -> None:
    """Its migrations, templates and static files must have come along."""
    command = [program, "serve", "--data", "data", "--port", "0", "--lang", "en"]
    output_of(program, "contest", "add", "demo/rules.toml", "--data", "data", cwd=folder)
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, encoding="utf-8") as server:
        try:
            address = re.findall(r"http://[^/]+", server.stdout.readline())[0]
            page = fetch(f"{address}/contests/demo/")
            assets = re.findall(r'"(/static/[^"]+)"', page)
            assert "Demo Cup" in page
            assert assets and all(fetch(address + path) for path in assets)
        finally:
            server.kill()


def fetch(url: str) -> str:
    with build_opener(ProxyHandler({})).open(url, timeout=60) as response:
        return response.read().decode(errors="replace")


def main(clean: bool) -> None:
    for name in ("DATABASE_URL", *(name for name in os.environ if name.startswith("RADIOJUDGE_"))):
        os.environ.pop(name, None)
    os.environ["PYTHONIOENCODING"] = "utf-8"
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary).resolve()
        ways: dict[str, str | Path] = {"wheel": build(folder)}
        if clean:
            ways["git"] = f"git+{ROOT.as_uri()}"
        for name, requirement in ways.items():
            try_out(install(requirement, folder / name, clean), folder / f"{name} работа")
            print(f"Installed from {name}, it works.")


if __name__ == "__main__":
    main("--clean" in sys.argv)
