"""The manual's examples run as printed, and its reference and links are current."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from helpers import EXAMPLES, ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
PATH = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE)


def shell(command, folder, **variables):
    return subprocess.run(
        ["bash", "-o", "pipefail", "-c", command],
        cwd=folder,
        env={**os.environ, "PATH": PATH, **variables},
        capture_output=True,
        encoding="utf-8",
    )


@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, "console")], ids=lambda p: p.name)
def test_console_examples_print_what_they_show(page, tmp_path):
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    for block in blocks(page, "console"):
        for command, shown in re.findall(
            r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE
        ):
            done = shell(command, tmp_path)
            assert (done.returncode, done.stderr) == (0, ""), command
            pattern = re.escape(shown).replace(re.escape("...\n"), "(.*\n)+")
            assert re.fullmatch(pattern, done.stdout), f"{command}\n{done.stdout}"


@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, "python")], ids=lambda p: p.name)
def test_python_examples_run(page):
    for block in blocks(page, "python"):
        exec(block, {})


def test_the_command_reference_is_current():
    generated = shell("python docs/generate_commands.py", ROOT)
    assert generated.stdout == (ROOT / "docs/reference/commands.md").read_text(), "run `make docs`"


@pytest.mark.parametrize("page", PAGES, ids=lambda p: p.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = (page.parent / path if path else page).read_text()
        headings = re.findall(r"^#+ (.*)", target, re.MULTILINE)
        anchors = [
            re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings
        ]
        assert anchor in ["", *anchors], (path, anchor)


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text()
    assert [page for page in PAGES[1:] if f"({page.relative_to(ROOT)}" not in readme] == []


def test_shell_completion(tmp_path):
    words = {"COMP_WORDS": "namecli match --scorer ja", "COMP_CWORD": "3"}
    done = shell("namecli", tmp_path, _NAMECLI_COMPLETE="bash_complete", **words)
    assert done.stdout == "plain,jaro-winkler\n"


def test_the_readme_lists_the_jobs_then_the_reference_then_the_papers():
    listed = re.findall(r"^\| \[.*?\]\(docs/(.*?)\.md\)", PAGES[0].read_text(), re.MULTILINE)
    jobs = [f"jobs/{job}" for job in ("screen", "link", "deduplicate", "search")]
    assert (listed[:4], listed[-3:]) == (jobs, ["model-card", "papers", "architecture"])
    assert all(page.startswith("reference/") for page in listed[4:-3])


def test_the_pages_that_the_source_names_exist():
    sources = [
        path
        for folder in ("namecli", "tools")
        for pattern in ("*.py", "*.[ch]pp")
        for path in (ROOT / folder).rglob(pattern)
    ]
    named = {page for path in sources for page in re.findall(r"docs/\S+\.md", path.read_text())}
    assert [page for page in named if not (ROOT / page).exists()] == []
