"""Set up CFD Explorer in .venv and start it. Needs only Python 3.11 or later.

python3 run.py [options]         open the dashboard
python3 run.py test [options]    run the tests
python3 run.py lint              run ruff, mypy and import-linter
python3 run.py bench NAME        run benchmarks/NAME.py
python3 run.py solve ta001       or any other cfd-explorer command
"""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
TOOLS = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = str(TOOLS / "python")
LINTERS = (["ruff", "check"], ["ruff", "format", "--check"], ["mypy"], ["lint-imports"])
ON_TWO_CORES = ["--numprocesses=2", "--dist=loadfile"]


def install(extra: str) -> None:
    """Install the project and one group of extras, unless nothing has changed since last time."""
    declared = b"".join(
        (ROOT / name).read_bytes() for name in ("requirements.txt", "pyproject.toml")
    )
    fingerprint = hashlib.sha256(declared + bytes(ROOT)).hexdigest()
    stamp = VENV / f"installed-{extra or 'app'}"
    if stamp.exists() and stamp.read_text() == fingerprint:
        return
    print(f"Installing into {VENV}. The first time takes a minute or two.", file=sys.stderr)
    if not (TOOLS / ("pip.exe" if os.name == "nt" else "pip")).exists():
        run([sys.executable, "-m", "venv", "--clear", str(VENV)])
    project = f".[{extra}]" if extra else "."
    run([PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "-e", project])
    stamp.write_text(fingerprint)


def run(command: list[str]) -> None:
    if code := subprocess.call(command, cwd=ROOT):
        sys.exit(code)


def main(arguments: list[str]) -> None:
    task, rest = (arguments[0] if arguments else ""), arguments[1:]
    install(task if task in ("test", "lint", "bench") else "")
    if task == "test":
        run([PYTHON, "-m", "pytest", *(rest or ON_TWO_CORES)])
    elif task == "lint":
        for tool, *options in LINTERS:
            run([str(TOOLS / tool), *options])
    elif task == "bench":
        names = sorted(path.stem for path in (ROOT / "benchmarks").glob("[!_]*.py"))
        if not rest or rest[0] not in names:
            sys.exit(f"Name a benchmark: {', '.join(names)}.")
        run([PYTHON, "-m", f"benchmarks.{rest[0]}", *rest[1:]])
    elif os.name == "nt":
        sys.exit(subprocess.call([PYTHON, "-m", "cfd_core.cli", *arguments]))
    else:
        # Replacing this process lets a signal reach the server itself.
        os.execv(PYTHON, [PYTHON, "-m", "cfd_core.cli", *arguments])


if __name__ == "__main__":
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"CFD Explorer needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    main(sys.argv[1:])
