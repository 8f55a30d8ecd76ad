import doctest
import re
import shutil
from pathlib import Path

import bezfit
from bezfit import _jobs


def run_first_example(page):
    exec(re.findall(r"```python\n(.*?)```", page, re.DOTALL)[0], {})


def test_the_readme_runs(datasets, tmp_path, monkeypatch):
    readme = (Path(__file__).parents[1] / "README.md").read_text("utf-8")
    shutil.copy(datasets / "images/fork.png", tmp_path / "logo.png")
    monkeypatch.chdir(tmp_path)
    run_first_example(readme)
    assert (tmp_path / "logo.svg").read_text().startswith("<svg")


def test_the_manuals_own_row_runs(datasets, tmp_path, monkeypatch, capsys):
    page = (datasets.parent / "docs/bench.md").read_text("utf-8")
    shutil.copytree(datasets / "images", tmp_path / "datasets/images")
    monkeypatch.chdir(tmp_path)
    run_first_example(page)
    assert re.search(r"every tenth +69 +69 ", capsys.readouterr().out)


def test_the_docstrings_run():
    for module in (bezfit, _jobs):
        failed, attempted = doctest.testmod(module)
        assert attempted > 0
        assert failed == 0
