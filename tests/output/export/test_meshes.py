import numpy as np
import pytest
from PIL import Image

import viewer
from tests.maps import hills
from viewer.output.export import area

trimesh = pytest.importorskip("trimesh")


@pytest.fixture
def mesh_of(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(area, "_STRIP_SAMPLES", 1)

    def run(source, name, *arguments):
        assert cli("export", source, "-o", name, *arguments)[0] == 0
        [mesh] = trimesh.load_scene(name, process=name.endswith("stl")).geometry.values()
        return mesh

    return run


def test_glb_is_y_up_exaggerated_and_measured_from_the_origin(mesh_of):
    mesh = mesh_of(
        "forest", "a.glb", "--origin", "1e9,-50", "--samples", "30x70", "--spacing", "2", "--exaggeration", "2"
    )
    x, up, south = mesh.vertices.T
    np.testing.assert_allclose(up, 2 * viewer.heights(viewer.open_scene("forest"), 1e9 + x, -50 - south), rtol=1e-6)
    assert len(mesh.faces) == 2 * 29 * 69 and (mesh.face_normals[:, 1] > 0).all()
    agreement = (mesh.vertex_normals[mesh.faces] * mesh.face_normals[:, None]).sum(axis=-1)
    assert np.median(agreement) > 0.98


def test_glb_has_blue_sea_green_land_and_white_summits(mesh_of):
    mesh = mesh_of("xmountains", "a.glb", "--samples", "65x65", "--spacing", "64")
    colours, up = mesh.visual.vertex_attributes["color"], mesh.vertices[:, 1]
    assert (colours[up < 0].argmax(axis=1) == 2).all()
    assert (colours[(up > 10) & (up < 80)].argmax(axis=1) == 1).mean() > 0.95
    assert colours[up.argmax()].min() > 0.7


def test_glb_takes_the_draped_colours_and_leaves_gaps_open(mesh_of):
    heights = hills(4, 4).astype(float)
    heights[1, 1] = np.nan
    np.save("map.npy", heights)
    Image.fromarray(np.array([[[255, 0, 0]], [[0, 0, 255]]], np.uint8)).save("colours.png")
    mesh = mesh_of("map.npy", "a.glb", "--set", "colour=colours.png")
    assert len(mesh.faces) == 18 - 6 and np.isfinite(mesh.vertices).all()
    assert (mesh.visual.vertex_attributes["color"].argmax(axis=1) == np.where(mesh.vertices[:, 2] < -1.5, 0, 2)).all()


@pytest.mark.parametrize("size", [(2, 2), (9, 70)])
def test_stl_is_a_closed_solid_of_the_right_volume(mesh_of, size):
    (width, height), (row, column) = size, np.indices(size[::-1])
    np.save("map.npy", 5.0 + column - 0.5 * row)
    mesh = mesh_of("map.npy", "a.stl", "--set", "spacing=3", "--exaggeration", "2")
    assert mesh.is_watertight and mesh.is_winding_consistent and mesh.euler_number == 2
    mean_height = 2 * np.load("map.npy").mean()
    assert mesh.volume == pytest.approx(9 * (width - 1) * (height - 1) * (mean_height - mesh.bounds[0, 2]))
    assert mesh.vertices[mesh.vertices[:, 2].argmax(), :2].tolist() == [3 * (width - 1), 3 * (height - 1)]


def test_stl_stays_closed_round_missing_heights(mesh_of):
    np.save("map.npy", np.where(hills() > 20000, hills(), np.nan))
    assert mesh_of("map.npy", "a.stl").is_volume
