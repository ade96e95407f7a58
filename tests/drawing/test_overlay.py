from core.drawing.overlay import overlay
from core.drawing.scene import Arrow, Label, Scene, Shape


def dam(toe):
    return Scene([Shape(((0, 0), (toe, 0), (2, 10), (0, 10)), "concrete"), Arrow((-3, 4), (0, 4), "W")])


def test_only_the_edges_that_differ_are_drawn_over_the_first_design():
    items = overlay([("1", "Steep", dam(7)), ("2", "Flat", dam(9))]).items
    edges = [item.points for item in items if isinstance(item, Shape) and item.role == "variant_1"]
    assert edges[:-1] == [((0, 0), (9, 0)), ((9, 0), (2, 10))]  # the last is in the key
    labels = {item.text: item.at for item in items if isinstance(item, Label)}
    assert (list(labels), labels["2"]) == (["2", "1 Steep", "2 Flat"], (9, 0))
    assert not any(isinstance(item, Arrow) for item in items)
