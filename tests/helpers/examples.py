"""Runs the Python and console blocks of a page."""

import doctest
import re
import shlex

from ordmat_core.cli.main import run

BLOCK = re.compile(r"^```(python|console)\n(.*?)^```", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^\$ ordmat ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)


def run_page(page, capfd, compare_output=True):
    names = {"__name__": "example"}
    for language, text in BLOCK.findall(page.read_text("utf-8")):
        if language == "console":
            assert not COMMAND.sub("", text)
            for command, expected in COMMAND.findall(text):
                status = run(shlex.split(command.replace("\\\n", " ")))
                out, err = capfd.readouterr()
                err = re.sub("ordmat: note: compiling meanwhile.*\n", "", err)
                assert status == _status_of(expected), err
                assert err + out == expected or not compare_output
        elif text.startswith(">>>"):
            names = run_doctest(text, names, page.name)
        else:
            exec(text, names)


def run_doctest(text, names, title):
    example, report = doctest.DocTestParser().get_doctest(text, names, title, "", 0), []
    doctest.DocTestRunner(verbose=False).run(example, out=report.append, clear_globs=False)
    assert not report, "".join(report)
    return example.globs


def _status_of(output):
    return 2 if "ordmat: error:" in output else 3 if "ordmat: stopped" in output else 0
