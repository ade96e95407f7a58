import io
import math
from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image, ImageFont

from core import i18n
from core.drawing import raster
from core.drawing.hatching import dashed, hatch
from core.drawing.layout import lay_out
from core.drawing.lettering import Box
from core.drawing.primitives import Fill, Text, light
from core.drawing.scene import Arrow, Dimension, Label, Level, Scene, Shape
from core.drawing.symbols import runs


def measure(text, size):
    return 0.5 * size * len(text)


def laid_out(items, kind, width=600, height=400):
    return [
        each
        for each in lay_out(Scene(list(items)), width, height, light(), measure)
        if isinstance(each, kind)
    ]


def block(width, height, left=0, bottom=0, role="concrete"):
    right, top = left + width, bottom + height
    return Shape(((left, bottom), (right, bottom), (right, top), (left, top)), role)


def box_of(text):
    (x, y), length = text.at, measure(text.text, text.size)
    return Box(x - text.size, y - length, x, y) if text.upward else Box(x, y - text.size, x + length, y)


@given(
    st.floats(0.1, 1000),
    st.floats(0.2, 5),
    st.floats(-3000, 3000),
    st.integers(400, 1200),
    st.integers(300, 900),
)
def test_the_scale_is_true_and_all_fits(wide, ratio, bottom, width, height):
    tall = wide * ratio
    items = [
        block(wide, tall, bottom=bottom),
        Dimension((0, bottom), (wide, bottom), "below", tier=2),
        Dimension((0, bottom), (0, bottom + tall), "left"),
        Level((wide, bottom + tall)),
        Arrow((-wide / 3, bottom + tall / 2), (0, bottom + tall / 2), "P = 100 kN"),
    ]
    shape = Box.around(list(laid_out(items, Fill, width, height)[0].points))
    assert (shape.bottom - shape.top) / (shape.right - shape.left) == pytest.approx(ratio, rel=1e-6)
    for box in (shape, *map(box_of, laid_out(items, Text, width, height))):
        assert 0 <= box.left < box.right <= width
        assert 0 <= box.top < box.bottom <= height


def test_a_bare_shape_fills_the_box_the_right_way_up():
    (fill,) = laid_out([Shape(((0, 0), (2, 0), (0, 1)), "concrete")], Fill, 412, 412)
    assert fill.points == ((6, 306), (406, 306), (6, 106))


def test_sizes_and_levels_read_themselves_in_the_language():
    items = [Dimension((1, 0), (3.5, 9), "below"), Dimension((0, 1), (7, 5), "left"), Level((0, -12.3))]
    assert {text.text for text in laid_out(items, Text)} == {"2.5", "4", "−12.30"}
    with i18n.using("uk"):
        assert {text.text for text in laid_out(items, Text)} == {"2,5", "4", "−12,30"}


def test_a_label_with_room_stays_where_it_was_put():
    (text,) = laid_out([block(10, 10), Label((5, 5), "four")], Text)
    assert text.at == pytest.approx((288, 204), abs=1)


def test_a_label_steps_off_an_edge():
    (text,) = laid_out(
        [block(10, 10), Shape(((0, 5), (10, 5)), "steel", False), Label((5, 5), "a long label")], Text
    )
    assert 5 < abs(text.at[1] - 204) < 20


def test_labels_on_one_point_are_nudged_apart():
    items = [block(10, 10), *(Label((5, 5), f"Label {index}") for index in range(8))]
    boxes = [box_of(text) for text in laid_out(items, Text)]
    assert len(boxes) == 8
    assert not any(one.overlap(other) for one, other in combinations(boxes, 2))


@pytest.mark.parametrize(
    "items",
    [[], [Shape((), "soil")], [Label((math.nan, 0), "lost")], [Arrow((0, 0), (math.inf, 0))]],
)
def test_nothing_to_draw_gives_blank_paper(items):
    image = Image.open(io.BytesIO(raster.to_png(Scene(items), 40, 30)))
    assert image.convert("RGB").getcolors() == [(1200, (255, 255, 255))]


def test_a_scene_with_no_extent_is_centred():
    (text,) = laid_out([Arrow((3, 3), (3, 3), "zero")], Text)
    assert text.at == pytest.approx((288, 200), abs=6)


@pytest.mark.parametrize("role", ["concrete", "water", "soil", "rock"])
def test_hatching_stays_inside_a_hollow_outline(role):
    channel = [(0, 0), (100, 0), (100, 200), (200, 200), (200, 0), (300, 0), (300, 300), (0, 300)]
    points = [point for segment in hatch(channel, role) for point in segment]
    assert len(points) > 100
    for x, y in points:
        assert -1e-6 < min(x, y) <= max(x, y) < 300 + 1e-6
        assert not (100.001 < x < 199.999 and y < 199.999)


def test_dashes_go_on_round_a_corner():
    assert dashed([(0, 0), (4, 0), (4, 8)], (6, 2)) == (((0, 0), (4, 0)), ((4, 0), (4, 2)), ((4, 4), (4, 8)))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("r_1 = 3", "r[1] = 3"),
        ("T_air,s", "T[air,s]"),
        ("k_n, then γ_n·γ_lc/γ_c", "k[n], then γ[n]·γ[lc]/γ[c]"),
        ("ΣA_j·h_0²", "ΣA[j]·h[0]²"),
        ("own_weight and a_b_c", "own_weight and a_b_c"),
    ],
)
def test_subscripts(text, expected):
    assert "".join(f"[{piece}]" if low else piece for piece, low in runs(text)) == expected


def test_the_png_shows_the_shape_where_it_belongs():
    scene = Scene([block(1, 1, role="steel"), block(1, 1, left=1, bottom=1, role="steel")])
    image = Image.open(io.BytesIO(raster.to_png(scene, 100, 100, density=2))).convert("L")
    assert image.size == (200, 200)
    assert [image.getpixel(at) < 128 for at in ((50, 150), (150, 50), (50, 50), (150, 150))] == [
        True,
        True,
        False,
        False,
    ]


def test_without_system_fonts_there_is_still_text(monkeypatch):
    monkeypatch.setattr(raster, "_font", ImageFont.load_default)
    monkeypatch.setattr(raster, "text_width", measure)
    image = Image.open(io.BytesIO(raster.to_png(Scene([Label((0, 0), "Б'єф 103.0")]), 120, 60))).convert("L")
    assert image.getextrema()[0] < 128
