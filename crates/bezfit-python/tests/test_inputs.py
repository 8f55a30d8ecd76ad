"""Every form of an input gives the same curves."""

import io

import numpy as np
import pandas as pd
import pytest
from PIL import Image

import bezfit


def png(pixels):
    file = io.BytesIO()
    Image.fromarray(pixels).save(file, "PNG")
    return file.getvalue()


def turned(pixels):
    image = Image.fromarray(np.rot90(pixels))
    image.getexif()[0x0112] = 6
    return image


IMAGES = {
    "bytes": png,
    "open file": lambda disc: io.BytesIO(png(disc)),
    "array": lambda disc: disc,
    "Fortran order": np.asfortranarray,
    "list": lambda disc: disc.tolist(),
    "floats": lambda disc: disc / 255,
    "big-endian": lambda disc: (disc.astype(int) * 257).astype(">u2"),
    "RGB": lambda disc: np.dstack([disc] * 3),
    "RGBA": lambda disc: np.dstack([0 * disc] * 3 + [255 - disc]),
    "booleans": lambda disc: disc < 128,
    "mask": lambda disc: (disc < 128).astype(np.uint8),
    "PIL with an orientation": turned,
    **{
        f"PIL {mode}": lambda disc, mode=mode: Image.fromarray(disc).convert(mode)
        for mode in ["L", "LA", "P", "RGB", "CMYK", "YCbCr", "I"]
    },
}


@pytest.mark.parametrize("form", IMAGES)
def test_a_disc_gives_its_circle(disc, form):
    result = bezfit.trace(IMAGES[form](disc))
    (path,) = result.paths
    radii = np.linalg.norm(path.evaluate(np.linspace(0, 1, 99)) - (45, 30), axis=1)
    assert radii == pytest.approx(20, abs=0.5 if form in {"booleans", "mask"} else 0.1)
    assert (result.page, result.y_axis, path.closed) == ((0, 0, 80, 60), "down", True)


POINTS = {
    "Fortran order": np.asfortranarray,
    "strided": lambda rows: np.repeat(rows[::-1], 2, axis=0)[::-2],
    "big-endian": lambda rows: rows.astype(">f8"),
    "x and y": lambda rows: (rows[:, 0], rows[:, 1]),
    "list": lambda rows: rows.tolist(),
    "iterator": lambda rows: map(tuple, rows),
    "complex": lambda rows: rows[:, 0] + 1j * rows[:, 1],
    "contour": lambda rows: rows[:, np.newaxis],
    "one stroke": lambda rows: [rows],
    "DataFrame": lambda rows: pd.DataFrame({"y": rows[:, 1], "note": "a, b", "x": rows[:, 0]}),
    "unnamed DataFrame": pd.DataFrame,
    "numbers for names": lambda rows: pd.DataFrame(rows, columns=["0", "1"]),
    "dict": lambda rows: {"x": rows[:, 0], "y": rows[:, 1]},
    "records": lambda rows: np.rec.fromarrays(rows.T, names="x,y"),
    "text file": lambda rows: io.StringIO(pd.DataFrame(rows).to_csv(index=False, header=False)),
}


@pytest.mark.parametrize("form", POINTS)
def test_points_of_any_layout_give_one_path(circle, form):
    expected = bezfit.fit(circle, tolerance=0.01).paths
    assert bezfit.fit(POINTS[form](circle), tolerance=np.float64(0.01)).paths == expected


def test_options_name_a_frames_columns(circle):
    frame = pd.DataFrame({"run": ["a"] * 100 + ["b"] * 100, "u": circle[:, 0], "v": circle[:, 1]})
    result = bezfit.fit(frame, columns=["v", "u"], group="run", tolerance=0.1)
    assert [shape.name for shape in result.shapes] == ["a", "b"]
    assert result.paths[0].evaluate(0) == pytest.approx([0, 25])


def test_numbers_in_a_frame_are_never_taken_for_thousands():
    frame = pd.DataFrame({"x": [1.125, 2.125, 3.125], "y": [4.125, 5.125, 6.125]})
    assert bezfit.fit(frame).paths[0].evaluate(0).tolist() == [1.125, 4.125]


def test_each_stroke_of_a_list_gets_a_path(circle):
    strokes = [circle[:2], circle[10:14], circle[20:90]]
    paths = bezfit.fit(strokes, tolerance=0.01).paths
    assert [path.evaluate(1).tolist() for path in paths] == [run[-1].tolist() for run in strokes]


def test_masked_points_are_missing(circle):
    masked = np.ma.masked_array(circle)
    masked[5] = np.ma.masked
    with pytest.raises(bezfit.InputError, match="line 6"):
        bezfit.fit(masked)


def test_a_turned_and_enlarged_stroke_is_recognised(datasets):
    stroke = np.loadtxt(datasets / "points/stroke-loop.csv", delimiter=",", skiprows=1)
    likeness = bezfit.compare(stroke, stroke @ [[0, 2], [-2, 0]])
    assert (likeness.distance, likeness.rotation, likeness.scale) == pytest.approx(
        (0, 90, 2), abs=1e-4
    )


def test_a_light_weight_leaves_an_outlier_behind():
    points = np.column_stack([np.arange(9.0), np.zeros(9)])
    points[4, 1] = 1
    weights = np.where(points[:, 1] == 1, 1e-9, 1)
    (path,) = bezfit.fit(points, degree=2, weights=weights).paths
    assert path.evaluate(0.5)[1] == pytest.approx(0, abs=1e-3)
