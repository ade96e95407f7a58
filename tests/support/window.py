"""Projects and gestures for the tests of the window."""

from tests.support.projects import formula, normal, project_data

ENDLESS = {"method": "mc", "trials": 10**12}
MEAN = ("structures", 0, "inputs", "R", "mean")


def beam(id="a", mean=8.0, **more):
    """R ~ N(mean, 1) against a load of 5: it fails with Φ(5 − mean), and k = mean / 5."""
    return formula("R", "F", {"R": normal(mean, 1), "F": 5}, id=id, **more)


def beams(*means, **more):
    return project_data(*(beam(id, mean) for id, mean in zip("abcdef", means, strict=False)), **more)


def press(window, command):
    action = window.menus.actions[command]
    assert action.isEnabled(), command
    action.trigger()


def statuses(window):
    return [
        (entry.k, entry.risk)
        for entry in window.workspace.tree.entries
        if entry.place and entry.place.section == "structures"
    ]
