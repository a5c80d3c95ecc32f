"""Builds a second copy of the package under build/, and leaves the installed one alone."""

import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import nanobind

ROOT = Path(__file__).parents[2]
FOLDER = ROOT / "build" / "portability"


def run(*command: object) -> None:
    """Runs a step, whose output is shown only if it fails. CMake and Ninja are the venv's."""
    words = [*map(str, command)]
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    done = subprocess.run(words, env={**os.environ, "PATH": path}, capture_output=True, text=True)
    if done.returncode:
        sys.exit(f"{done.stdout}{done.stderr}This step failed: {shlex.join(words)}")


def build_package(folder: Path, python: Path, **settings: object) -> Path:
    """Compiles the extension with these CMake settings. Returns the folder that holds `namecli`."""
    print(f"Compiling the C++ extension in {folder}", flush=True)
    settings |= {
        "CMAKE_BUILD_TYPE": "Release",
        "Python_EXECUTABLE": python,
        "nanobind_DIR": nanobind.cmake_dir(),
    }
    build, package = folder / "cmake", folder / "package"
    definitions = (f"-D{name}={value}" for name, value in settings.items())
    run("cmake", "-S", ROOT, "-B", build, "-G", "Ninja", *definitions)
    run("cmake", "--build", build)
    shutil.rmtree(package, ignore_errors=True)
    skipped = shutil.ignore_patterns("*.so", "*.[ch]pp", "__pycache__")
    shutil.copytree(ROOT / "namecli", package / "namecli", ignore=skipped)
    run("cmake", "--install", build, "--prefix", package)
    return package


def require_own_extension(python: Path, package: Path) -> None:
    """Exits unless `python` loads the extension just built, since nothing else would be a check."""
    script = "from namecli._native import core; print(core.__file__)"
    loaded = subprocess.check_output([python, "-P", "-c", script], text=True).strip()
    if not Path(loaded).is_relative_to(package):
        sys.exit(f"{python} loads {loaded}, and not the extension in {package}")
