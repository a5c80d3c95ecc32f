"""Puts the sanitized extension in the place of the normal one."""

import os
import re
import subprocess
import sys
from importlib.machinery import EXTENSION_SUFFIXES
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path

ROOT = Path(__file__).parents[2]
EXTENSION = ROOT / "build/sanitized/namecli/_native" / f"core{EXTENSION_SUFFIXES[0]}"

_ENVIRONMENT = {
    # Python frees little at exit. Every input is tiny, so a large allocation is a fault.
    "ASAN_OPTIONS": "detect_leaks=0:max_allocation_size_mb=256:quarantine_size_mb=8"
    ":malloc_context_size=0:handle_abort=1",
    "UBSAN_OPTIONS": "print_stacktrace=1",
    "OPENBLAS_NUM_THREADS": "1",
    "PYTHONHASHSEED": "0",
}


def _runtimes() -> list[str]:
    """What to preload. Without libstdc++, the sanitizer cannot follow a C++ exception."""
    if not EXTENSION.exists():
        sys.exit(f"fuzz: {EXTENSION} is missing: run `make fuzz`")
    linked = subprocess.check_output(
        ["ldd", EXTENSION], env={"PATH": os.environ["PATH"]}, text=True
    )
    paths = dict(re.findall(r"(lib[\w+]+)\.so\S* => (/.+) \(", linked))
    if not {"libasan", "libubsan"} <= paths.keys():
        sys.exit(f"fuzz: {EXTENSION} was not built with GCC's sanitizers")
    return [paths["libasan"], paths["libstdc++"]]


def load() -> None:
    """Starts this process again if need be, since the sanitizer must be its first library."""
    preload = ":".join(_runtimes())
    if os.environ.get("LD_PRELOAD") != preload:
        environment = {**os.environ, **_ENVIRONMENT, "LD_PRELOAD": preload}
        os.execve(sys.executable, [sys.executable, *sys.orig_argv[1:]], environment)

    spec = spec_from_file_location("namecli._native.core", EXTENSION)
    assert spec and spec.loader
    sys.modules[spec.name] = module_from_spec(spec)
    spec.loader.exec_module(sys.modules[spec.name])

    from namecli._native import core

    if core.__file__ != str(EXTENSION):
        sys.exit(f"fuzz: namecli uses {core.__file__}, not the sanitized extension")
