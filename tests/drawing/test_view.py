import pytest
from PIL import Image
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QGuiApplication, QPalette
from PySide6.QtWidgets import QWidget

from core.drawing.scene import Scene, Shape
from core.errors import InputError
from ui.drawing import DrawingView

PLATE = Scene([Shape(((0, 0), (1, 0), (1, 1), (0, 1)), "steel")])


@pytest.fixture
def view(qtbot):
    widget = DrawingView()
    qtbot.addWidget(widget)
    widget.resize(400, 200)
    widget.set_scene(PLATE)
    return widget


def set_paper(view, colour):
    palette = view.palette()
    palette.setColor(QPalette.ColorRole.Base, QColor(colour))
    view.setPalette(palette)


def is_light(view, across):
    image = view.grab().toImage()
    return image.pixelColor(int(across * image.width()), image.height() // 2).lightness() > 128


def test_it_follows_the_palette(view):
    set_paper(view, "white")
    assert (is_light(view, 0.1), is_light(view, 0.5)) == (True, False)
    set_paper(view, "#202020")
    assert (is_light(view, 0.1), is_light(view, 0.5)) == (False, True)


def test_it_follows_its_size_and_its_scene(view):
    set_paper(view, "white")
    assert is_light(view, 0.1)
    view.resize(400, 400)
    assert not is_light(view, 0.1)
    view.set_scene(None)
    assert is_light(view, 0.5)
    assert not any(action.isEnabled() for action in view.actions())


def test_a_low_view_leaves_out_the_second_view(view):
    set_paper(view, "white")
    view.set_scene(Scene([*PLATE.items, Shape(((2, 0), (3, 0), (3, 1), (2, 1)), "steel")], second_view=1))
    assert not is_light(view, 0.5)  # one plate, in the middle
    view.resize(480, 480)
    assert is_light(view, 0.5)  # the gap between two


def test_a_copied_or_saved_picture_is_on_white_paper(view, tmp_path):
    set_paper(view, "#202020")
    view.actions()[1].trigger()
    assert QGuiApplication.clipboard().image().pixelColor(0, 0) == QColor("white")
    QGuiApplication.clipboard().clear()
    view.save_picture(tmp_path / "drawing.png")
    with Image.open(tmp_path / "drawing.png") as image:
        assert (image.size, image.getpixel((0, 0))) == ((1800, 1240), (255, 255, 255))
    with pytest.raises(InputError, match="its folder does not exist"):
        view.save_picture(tmp_path / "gone" / "drawing.png")


def test_the_enlarged_drawing_follows_the_small_one(qtbot):
    page = QWidget()
    qtbot.addWidget(page)
    view = DrawingView(page)
    view.set_scene(PLATE)
    qtbot.mouseDClick(view, Qt.MouseButton.LeftButton)
    assert view.enlarged.isVisible()
    assert view.enlarged.scene() is PLATE
    view.set_scene(None)
    assert view.enlarged.scene() is None
