"""Errors and warnings name their cause."""

import pickle

import numpy as np
import pytest

import bezfit
from bezfit import InputError, OptionError

LINE = [[0, 0], [1, 1], [2, 2]]


@pytest.mark.parametrize(
    ("attempt", "kind", "message"),
    [
        (lambda: bezfit.trace(b"words"), InputError, "not a PNG"),
        (lambda: bezfit.trace(None), InputError, "an image is a path"),
        (lambda: bezfit.trace(np.zeros((3, 9, 9))), InputError, r"not \(3, 9, 9\)"),
        (lambda: bezfit.trace(np.zeros((0, 9))), InputError, "no pixels"),
        (lambda: bezfit.trace(np.full((9, 9), 200.0)), InputError, "from 0 to 1"),
        (lambda: bezfit.trace(np.full((9, 9), np.nan)), InputError, "nan"),
        (lambda: bezfit.trace("missing.png"), FileNotFoundError, "missing.png"),
        (lambda: bezfit.fit([]), InputError, "no points"),
        (lambda: bezfit.fit(None), InputError, "shape"),
        (lambda: bezfit.fit([1, 2, 3]), InputError, r"not \(3,\)"),
        (lambda: bezfit.fit([[0, 0], [1]]), InputError, "one length"),
        (lambda: bezfit.fit([*LINE, [3, np.inf]]), InputError, "line 4"),
        (lambda: bezfit.fit(LINE, tolerence=1), OptionError, '"tolerence": there is no such'),
        (lambda: bezfit.fit(LINE, tolerance=np.nan), OptionError, "tolerance must be"),
        (lambda: bezfit.fit(LINE, tolerance=object()), OptionError, "tolerance"),
        (lambda: bezfit.fit(LINE, tolerance=1, segments=2), OptionError, "cannot be used with"),
        (lambda: bezfit.fit(LINE, threads=0), OptionError, "threads"),
        (lambda: bezfit.fit(LINE).to_bytes("doc"), OptionError, "svg, pdf"),
        (lambda: bezfit.fit(LINE).to_svg(tolerance=1), OptionError, "tolerance"),
        (lambda: bezfit.fit(LINE).to_bytes("json", width="1in"), OptionError, "JSON keeps"),
        (lambda: bezfit.fit(LINE).save("missing/line.svg"), FileNotFoundError, "missing/line"),
        (lambda: bezfit.compare(LINE, b""), InputError, "the second input"),
    ],
)
def test_an_error_names_its_cause(attempt, kind, message):
    with pytest.raises(kind, match=message) as caught:
        attempt()
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


def test_a_warning_points_at_the_callers_line():
    with pytest.warns(bezfit.BezfitWarning, match="nothing to trace") as caught:
        result = bezfit.trace(np.full((9, 9), 255, np.uint8))
    assert [warning.filename for warning in caught] == [__file__]
    assert (result.paths, len(result.report.warnings)) == ((), 1)


def test_an_original_is_replaced_only_by_force(tmp_path):
    file = tmp_path / "measured.csv"
    file.write_text("x,y\n0,0\n1,1\n")
    result = bezfit.fit(LINE)
    with pytest.raises(FileExistsError, match="force=True"):
        result.save(file)
    assert file.read_text() == "x,y\n0,0\n1,1\n"
    result.save(file, force=True)
    result.save(file, samples=2)
    assert len(file.read_text().splitlines()) == 3


def test_a_failed_save_keeps_the_old_file(tmp_path):
    file = tmp_path / "line.json"
    file.write_text("old")
    with pytest.raises(OptionError):
        bezfit.fit(LINE).save(file, crop=True)
    assert file.read_text() == "old"
