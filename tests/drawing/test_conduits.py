import math

import pytest

from core.assessment.checks import drawing
from core.drawing.scene import Arrow, Label, Shape
from core.project.project import review
from tests.support.projects import sample


def scene_of(data):
    (structure,) = review(data).ready
    return drawing(structure, structure.combinations[0])


def radii(scene, role, closed):
    shapes = [
        item for item in scene.items if isinstance(item, Shape) and (item.role, item.closed) == (role, closed)
    ]
    return sorted(math.hypot(*shape.points[7]) for shape in shapes)


def texts(scene):
    return [item.text for item in scene.items if isinstance(item, Label)]


def test_the_penstock_is_drawn_from_its_inputs():
    scene = scene_of(sample("penstock"))
    assert radii(scene, "steel", False) == pytest.approx([3.75, 3.9, 5.1])
    assert radii(scene, "concrete", True) == pytest.approx([5.25])
    assert "p = 2.547 MPa" in texts(scene)  # 9.81·(540 − 323.6)·1.2/1000
    arrows = [item for item in scene.items if isinstance(item, Arrow)]
    assert arrows
    assert all(math.hypot(*arrow.tail) < math.hypot(*arrow.head) == pytest.approx(3.75) for arrow in arrows)


def test_the_lining_fills_the_overbreak():
    scene = scene_of(sample("tunnel"))
    assert radii(scene, "concrete", True) == pytest.approx([4.25 + 0.1])
    assert "q = 1.796 MPa" in texts(scene)  # 9.81·164.9/1000 + 0.178


def test_a_conduit_above_the_pool_is_empty():
    data = sample("penstock")
    data["structures"][0]["inputs"]["axis_elevation"] = 600
    scene = scene_of(data)
    assert not radii(scene, "water", True)
    assert not any(isinstance(item, Arrow) for item in scene.items)
