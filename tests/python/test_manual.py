import re
import shlex
import subprocess
from pathlib import Path

import pytest

import otlab

ROOT = Path(__file__).resolve().parents[2]


@pytest.mark.filterwarnings("error::UserWarning")
@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_snippets_run(page, monkeypatch):
    monkeypatch.setenv("QT_QPA_PLATFORM", "offscreen")
    monkeypatch.setattr(otlab._window, "_open", lambda *_: subprocess.Popen(["true"]))
    snippets = re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)
    assert snippets
    exec("\n".join(snippets), {})


def test_the_first_steps_give_what_they_say(tmp_path):
    page = (ROOT / "docs/first-steps.md").read_text()
    (tmp_path / "docs").symlink_to(ROOT / "docs")
    program = Path(otlab.__file__).parents[2] / "otlab"
    printed = "".join(subprocess.check_output([program, *shlex.split(words)], cwd=tmp_path, text=True)
                      for words in re.findall(r"^    \./run ((?:solve|sweep) .*)", page, re.MULTILINE))
    assert re.search(r"`(W1 distance .*?)`", page)[1] in printed
    assert "900 of 1,050" in printed and (tmp_path / "shipments.xlsx").exists()


def test_every_link_leads_somewhere():
    for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")]:
        for file, anchor in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", page.read_text()):
            target = page.parent / file if file else page
            assert target.exists(), (page.name, file)
            if anchor:
                headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
                assert anchor in [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings], page.name
