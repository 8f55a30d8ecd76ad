import csv
import io
import itertools
import pickle

import numpy as np
import pandas as pd
import pytest

import bezfit


def polygon(points, closed):
    corners = [*points, points[0]] if closed else points
    return list(itertools.pairwise(corners))


def test_the_table_is_the_commands(command, datasets):
    path = datasets / "points/naca-2412.csv"
    ours = bezfit.methods(path, tolerance=0.001, seeds=2).to_text("csv")
    theirs = command("methods", path, tolerance=0.001, seeds=2, format="csv").stdout.decode()

    def untimed(text):
        rows = csv.DictReader(io.StringIO(text))
        return [{key: row[key] for key in row if "seconds" not in key} for row in rows]

    assert len(untimed(ours)) == 9
    assert untimed(ours) == untimed(theirs)


def test_a_function_is_measured_like_any_row(circle):
    def square(points):
        return polygon(points[::50], closed=True)

    rows = {"all": polygon, "square": square}
    exact, coarse = bezfit.methods(circle, closed=True, only=[], rows=rows).rows
    assert (exact.segments, exact.control_points, exact.note) == (200, 200, "takes no tolerance")
    assert exact.max_error < 1e-12
    assert coarse.compression_ratio == 50
    assert coarse.max_error == pytest.approx(25 * (1 - np.sqrt(0.5)))


def test_a_function_gets_the_settings_that_it_names(circle):
    seen = set()

    def seeded(points, tolerance, seed):
        seen.add((tolerance, seed))
        return polygon(points[:: seed + 1], closed=False)

    (row,) = bezfit.methods(circle, only=[], rows={"s": seeded}, tolerance=0.5, seeds=3).rows
    assert seen == {(0.5, 0), (0.5, 1), (0.5, 2)}
    assert [run.segments for run in row.runs] == [199, 99, 66]
    assert row.segments == 99


@pytest.mark.parametrize("threads", [1, 2])
def test_a_function_can_call_bezfit(circle, threads):
    def again(points, **options):
        return bezfit.fit(points, threads=threads, **options)

    table = bezfit.methods(
        circle, closed=True, only=["optimal"], rows={"again": again}, threads=threads
    )
    assert len({(row.segments, row.max_error, row.control_points) for row in table.rows}) == 1


def test_a_function_that_fails_ends_only_its_row(circle):
    rows = {
        "raises": lambda points: 1 / 0,
        "nothing": lambda points: None,
        "apart": lambda points: [points[:2], points[5:7]],
        "rounded": lambda points: [points[:2], points[1:3] + 1e-13],
    }
    notes = {it.method: it.note for it in bezfit.methods(circle, only=[], rows=rows).rows}
    assert notes["raises"] == "failed: ZeroDivisionError: division by zero"
    assert "expected a list of segments" in notes["nothing"]
    assert notes["apart"].startswith("failed")
    assert not notes["rounded"].startswith("failed")


def test_images_and_points_share_a_summary_and_a_page(disc, circle, tmp_path):
    table = bezfit.methods(disc, circle, names=["disc", "circle"], only=["odr", "optimal"])
    frame = pd.DataFrame(table.rows).set_index(["input", "method"])
    assert frame.note["disc", "odr"].startswith("does not suit")
    assert table.summary[1].segments == frame.segments[:, "optimal"].sum()
    assert pickle.loads(pickle.dumps(table.rows)) == table.rows
    text = str(table)
    table.save(tmp_path / "page.html")
    assert "At a tolerance of 0.5, 1, 2, 4, 8." in (tmp_path / "page.html").read_text("utf-8")
    assert str(table) == text


def test_bad_settings_are_refused(circle):
    for options in [{"only": ["guess"]}, {"seeds": 0}, {"rows": {"optimal": polygon}}]:
        with pytest.raises(bezfit.OptionError):
            bezfit.methods(circle, **options)
    with pytest.raises(bezfit.InputError, match="input 2"):
        bezfit.methods(circle, b"")


def test_templates_are_ranked_within_a_limit_on_the_turn():
    vee = [(0, 2), (1, 0), (2, 2)]
    templates = [[(0, 2), (2, 0), (4, 2)], [(0, 0), (1, 2), (2, 0)]]
    assert [it.template for it in bezfit.rank(vee, templates)] == [1, 0]
    assert [it.template for it in bezfit.rank(vee, templates, max_rotation=30)] == [0, 1]
    assert bezfit.compare(vee, templates[1], max_rotation=30).distance > 0.9
