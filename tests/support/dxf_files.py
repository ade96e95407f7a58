"""DXF files as CAD programs write them."""

import ezdxf

DAM = [(0, 74), (0, 104), (6, 104), (6, 97), (25, 74)]
ROWS = [{"x": x, "elevation": z} for x, z in DAM]


def drawn(path, *outlines, units=6, scale=1, version="R2010", binary=False, then=None):
    """Each outline is a closed polyline, on the layers L1, L2 and so on."""
    document = ezdxf.new(version, units=units)
    for number, points in enumerate(outlines, 1):
        scaled, layer = [(x * scale, y * scale) for x, y in points], {"layer": f"L{number}"}
        add = (
            document.modelspace().add_polyline2d if version == "R12" else document.modelspace().add_lwpolyline
        )
        add(scaled, close=True, dxfattribs=layer)
    if then:
        then(document)
    document.saveas(path, fmt="bin" if binary else "asc")
    return path
