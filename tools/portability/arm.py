"""Cross-compile for 64-bit ARM, run that under qemu with an ARM Python, and compare outputs."""

import re
import shlex
import shutil
import sys
import tomllib
import zipfile
from importlib.metadata import version
from pathlib import Path

from tools.portability import commands
from tools.portability.building import FOLDER, ROOT, build_package, require_own_extension, run

_FOLDER = FOLDER / "arm"
_SYSTEM, _PACKAGES = _FOLDER / "system", _FOLDER / "site-packages"
_COMPILER, _EMULATOR = "aarch64-linux-gnu-g++", "qemu-aarch64"
_PROCESSOR = "neoverse-n1"  # a common server core, and quicker to emulate than qemu's default
_DEBIAN_PACKAGES = ["python3", "libpython3-dev", "libstdc++6"]
_WHEEL_PLATFORMS = ["manylinux_2_28_aarch64", "manylinux2014_aarch64"]


def _unpack_system() -> None:
    """Unpacks Debian's arm64 Python. apt keeps its state in the build folder, so needs no root."""
    if _SYSTEM.exists():
        return
    print(f"Unpacking Debian's arm64 Python into {_SYSTEM}", flush=True)
    state = _FOLDER / "apt"
    for name in ("lists", "archives"):
        (state / name / "partial").mkdir(parents=True, exist_ok=True)
    (state / "status").touch()
    options = {
        "APT::Architecture": "arm64",
        "APT::Architectures": "arm64",
        "Dir::State": state,
        "Dir::State::status": state / "status",
        "Dir::Cache": state,
        "Debug::NoLocking": "true",
    }
    apt = ["apt-get", *(f"--option={name}={value}" for name, value in options.items())]
    run(*apt, "update")
    run(*apt, "install", "--download-only", "--no-install-recommends", "--yes", *_DEBIAN_PACKAGES)
    for archive in sorted((state / "archives").glob("*.deb")):
        run("dpkg-deb", "--extract", archive, state / "unpacked")
    (state / "unpacked").rename(_SYSTEM)
    shutil.rmtree(state)


def _unpack_wheels(python_version: str) -> None:
    """Unpacks namecli's dependencies for ARM, in the versions that are installed here."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    names = [re.split(r"[^\w.-]", requirement)[0] for requirement in project["dependencies"]]
    pins = [f"{name}=={version(name)}" for name in names]
    record = _PACKAGES / "requirements.txt"
    if record.exists() and record.read_text().split() == pins:
        return
    print(f"Unpacking ARM wheels into {_PACKAGES}", flush=True)
    shutil.rmtree(_PACKAGES, ignore_errors=True)
    download = [sys.executable, "-m", "pip", "download", "--only-binary=:all:", "--dest", _PACKAGES]
    platforms = (f"--platform={platform}" for platform in _WHEEL_PLATFORMS)
    run(*download, f"--python-version={python_version}", *platforms, *pins)
    for wheel in sorted(_PACKAGES.glob("*.whl")):
        with zipfile.ZipFile(wheel) as archive:
            archive.extractall(_PACKAGES)
        wheel.unlink()
    record.write_text("\n".join(pins))


def _emulated(interpreter: Path) -> Path:
    """Writes a script that runs the ARM Python under qemu."""
    path = f"PYTHONPATH={_FOLDER / 'package'}:{_PACKAGES}"
    # Without bytecode files, each command would compile numpy's modules again under emulation.
    environment = ["-E", path, "-U", "PYTHONDONTWRITEBYTECODE"]
    words = [_EMULATOR, "-cpu", _PROCESSOR, "-L", _SYSTEM, *environment, interpreter, "-s"]
    script = _FOLDER / "python"
    script.write_text(f'#!/bin/sh\nexec {shlex.join(map(str, words))} "$@"\n')
    script.chmod(0o755)
    return script


def check() -> None:
    if not all(map(shutil.which, ["apt-get", _COMPILER, _EMULATOR])):
        sys.exit("The ARM check needs Debian, and: apt install g++-aarch64-linux-gnu qemu-user")
    _unpack_system()
    interpreter = (_SYSTEM / "usr" / "bin" / "python3").resolve()
    _unpack_wheels(interpreter.name.removeprefix("python"))
    python, headers = _emulated(interpreter), _SYSTEM / "usr" / "include"
    package = build_package(
        _FOLDER,
        python,
        CMAKE_CXX_COMPILER=_COMPILER,
        # Debian keeps the real pyconfig.h in a folder that is named for the processor.
        CMAKE_CXX_FLAGS=shlex.join(["-idirafter", str(headers)]),
        Python_INCLUDE_DIR=headers / interpreter.name,
    )
    require_own_extension(python, package)
    commands.compare(python, _FOLDER)
