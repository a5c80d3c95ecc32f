"""Build with clang on libc++, as macOS does, then compare outputs and run some of the tests."""

import shutil
import subprocess
import sys
import venv
from pathlib import Path

from tools.portability import commands
from tools.portability.building import FOLDER, ROOT, build_package, require_own_extension

_TESTS = [
    "tests/store/test_stored_formats.py",
    "tests/filters/test_exact_filters.py",
    "tests/name_model/test_against_reference.py",
]


def _python_with(package: Path, folder: Path) -> Path:
    """A Python that finds `package` first, and then the packages that this one has.

    PYTHONPATH would not do, because an editable install of namecli takes precedence over it.
    """
    venv.create(folder, clear=True, symlinks=True)
    [site] = folder.glob("lib/python*/site-packages")
    paths = [str(package), *(path for path in sys.path if path.endswith("-packages"))]
    (site / "namecli.pth").write_text("\n".join(paths))
    return folder / "bin" / "python"


def check(compiler: str) -> None:
    if not shutil.which(compiler):
        sys.exit(
            f"{compiler} is missing. On Debian 12: apt install clang-16 libc++-16-dev "
            "libc++abi-16-dev. To use another clang: make check-clang CLANG=clang++"
        )
    folder = FOLDER / Path(compiler).name
    package = build_package(
        folder, Path(sys.executable), CMAKE_CXX_COMPILER=compiler, CMAKE_CXX_FLAGS="-stdlib=libc++"
    )
    python = _python_with(package, folder / "venv")
    require_own_extension(python, package)
    commands.compare(python, folder)
    # -P keeps the checkout, which may hold the normal extension, off the module path.
    sys.exit(subprocess.run([python, "-P", "-m", "pytest", *_TESTS], cwd=ROOT).returncode)
