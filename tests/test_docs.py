"""Every example in the docs runs, and prints what the page shows."""

import doctest
import importlib
import re
import shlex
import shutil

import pytest

import ordmat_core
from cases import EXAMPLES, ROOT
from ordmat_core.cli.main import run

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(python|console)\n(.*?)^```", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^\$ ordmat ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)


def printed(command, capfd):
    run(shlex.split(command.replace("\\\n", " ")))
    out, err = capfd.readouterr()
    return err + out


@pytest.mark.parametrize(
    "page", [page for page in PAGES if BLOCK.search(page.read_text("utf-8"))], ids=lambda p: p.name
)
def test_examples(page, tmp_path, monkeypatch, capfd):
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    names = {"__name__": "example"}
    for language, text in BLOCK.findall(page.read_text("utf-8")):
        if language == "console":
            assert not COMMAND.sub("", text)
            for command, expected in COMMAND.findall(text):
                assert printed(command, capfd) == expected
        elif text.startswith(">>>"):
            example, report = doctest.DocTestParser().get_doctest(text, names, page.name, "", 0), []
            doctest.DocTestRunner(verbose=False).run(example, out=report.append, clear_globs=False)
            assert not report, "".join(report)
            names = example.globs
        else:
            exec(text, names)


def test_every_public_name_is_documented():
    text = "".join(page.read_text("utf-8") for page in PAGES)
    public = [*ordmat_core.__all__, *importlib.import_module("ordmat_core.testing").__all__]
    assert [name for name in public if not re.search(rf"`@?{name}\b", text)] == []


def test_links_lead_somewhere():
    for page in PAGES:
        for target, anchor in re.findall(r"\]\(([^:#)]*)#?([^:)]*)\)", page.read_text("utf-8")):
            path = page.parent / target if target else page
            assert path.exists(), f"{page.name}: {target}"
            if anchor:
                headings = re.findall(r"^#+ (.*)", path.read_text("utf-8"), re.MULTILINE)
                assert anchor in [heading.lower().replace(" ", "-") for heading in headings]
