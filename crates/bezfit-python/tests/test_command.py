"""The package gives what the command gives."""

import json
from dataclasses import asdict

import pytest

import bezfit

JOBS = [
    ("trace", "images/kanji.png", {}),
    ("trace", "images/lighthouse.png", {"colors": 3, "cutout": True}),
    ("trace", "images/bicycle.png", {"centerline": True, "speck_size": 2}),
    ("trace", "images/bicycle.png", {"strokes": True, "layers": True}),
    ("trace", "images/fork.png", {"method": "nelder-mead"}),
    ("trace", "images/fork.png", {"method": "stoce", "seed": 3}),
    ("fit", "points/naca-2412.csv", {"tolerance": "0.05%"}),
    ("fit", "points/shark-fin.csv", {"method": "odr", "degree": "auto", "max_degree": 6}),
    ("fit", "points/stroke-loop.csv", {"method": "newton-lagrange", "tolerance": 2}),
    ("fit", "points/function-peak.csv", {"method": "shaped"}),
    ("fit", "sources/plane.svg", {"threads": 1}),
]


@pytest.mark.filterwarnings("ignore::bezfit.BezfitWarning")
@pytest.mark.parametrize(("job", "name", "options"), JOBS)
def test_every_method_gives_the_commands_curves(command, datasets, job, name, options):
    result = getattr(bezfit, job)(datasets / name, **options)
    done = command(job, datasets / name, format="json", **options)
    assert result.to_bytes("json") == done.stdout
    assert str(result.report) in done.stderr.decode()
    assert sum(len(path.segments) for path in result.paths) == result.report.segments


@pytest.mark.parametrize("extension", bezfit.FORMATS)
def test_every_format_has_the_commands_bytes(command, datasets, tmp_path, extension):
    points = datasets / "points/naca-2412.csv"
    bezfit.fit(points).save(tmp_path / f"foil.{extension.upper()}")
    expected = command("fit", points, format=extension).stdout
    assert (tmp_path / f"foil.{extension.upper()}").read_bytes() == expected


def test_a_dict_recolours_and_a_cut_line_is_added_on_saving(command, datasets):
    image = datasets / "images/fork.png"
    result = bezfit.trace(image, recolor={"#000000": "#0055ff"}, layers=True)
    assert {(shape.fill, shape.layer) for shape in result.shapes} == {("#0055ff", "#0055ff")}
    output = {"width": "80mm", "cut_line": "3mm"}
    done = command("trace", image, recolor="000000=0055ff", layers=True, format="pdf", **output)
    assert result.to_bytes("pdf", **output) == done.stdout
    assert b"CutContour" in done.stdout


def test_a_size_holds_where_the_format_can_use_it(command, datasets):
    image = datasets / "images/fork.png"
    result = bezfit.trace(image, width="80mm", crop=True)
    assert 'width="80mm"' in result.to_svg()
    assert 'height="10mm"' in result.to_svg(height="1cm")
    assert result.to_bytes("json") == command("trace", image, format="json").stdout
    arcs = command("trace", image, format="dxf", width="80mm", crop=True, arcs=True)
    assert result.to_bytes("dxf", arcs=True) == arcs.stdout


def test_compare_gives_the_commands_figures(command, datasets):
    files = datasets / "points/stroke-loop.csv", datasets / "images/fork.png"
    expected = json.loads(command("compare", *files, json=True).stdout)
    assert asdict(bezfit.compare(*files)) == expected


def test_the_command_has_its_exit_statuses(command, datasets):
    assert command("--version").stdout.decode().split() == ["bezfit", bezfit.__version__]
    assert command("trace", "missing.png").returncode == 1
    assert command("trace", datasets / "images/fork.png", detail=101).returncode == 2
