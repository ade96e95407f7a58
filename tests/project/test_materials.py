import pytest

from core.errors import InputError
from core.probability.laws import Law
from core.project import choosing_materials, own_materials, templates
from core.project.json_data import with_edits
from core.project.starting_values import chosen_options
from core.structures import materials
from core.structures.catalogue import TYPES
from tests.support.projects import structure


def place_of(data, kind):
    found = choosing_materials.places(TYPES[data["type"]], data, chosen_options(TYPES[data["type"]], data))
    return next(place for place in found if place.use.kind == kind)


@pytest.mark.parametrize("id", ["C12/15", "f_ck 12"])
def test_a_class_is_the_five_per_cent_value(id):
    law = Law.read(materials.listed(id).properties["compressive_strength"])
    assert (law.mean, law.cv, law.design_value) == (15.4, 0.135, 8)  # 12/0.778 and 12/1.5
    assert law.exceeded(0.95) == pytest.approx(12, abs=0.03)


@pytest.mark.parametrize("material", materials.LISTED, ids=lambda material: material.id)
def test_each_design_value_is_on_the_safe_side_of_its_mean(material):
    laws = {name: Law.read(value) for name, value in material.properties.items() if isinstance(value, dict)}
    for name, law in laws.items():
        if name == "tensile_strength":  # it loads the bars of a conduit
            assert law.design_value > law.mean
        else:
            assert law.design_value <= law.mean * (1 + 1e-9)


def test_a_listed_value_is_unconfirmed_until_it_is_confirmed_or_changed():
    data = templates.new_structure("tunnel_lining", {}, None)
    data = place_of(data, "bars").filled({**data, "confirmed": ["steel_strength"]}, materials.listed("A500"))
    bars = structure(data).variables["steel_strength"]
    assert (bars.law.design_value, str(bars.material), bars.unconfirmed) == (435, "A500", True)
    assert not structure({**data, "confirmed": ["steel_strength"]}).variables["steel_strength"].unconfirmed
    changed = with_edits(data, {("inputs", "steel_strength", "design"): 420})
    assert structure(changed).variables["steel_strength"].material is None
    assert place_of(changed, "bars").chosen(changed) is None


def test_an_own_material_serves_another_type(tmp_path):
    path, law = tmp_path / "new" / "materials.json", {"law": "normal", "mean": 600, "sd": 30, "design": 510}
    tunnel = with_edits(
        templates.new_structure("tunnel_lining", {}, None), {("inputs", "steel_strength"): law}
    )
    own_materials.add(path, "А600", "bars", {"strength": 1})
    own_materials.add(path, "А600", "bars", place_of(tunnel, "bars").properties(tunnel))
    (own,) = own_materials.load(path)
    penstock = templates.new_structure("penstock", {}, None)
    penstock = place_of(penstock, "bars").filled(penstock, own)
    assert penstock["inputs"]["inner_steel_strength"] == penstock["inputs"]["outer_steel_strength"] == law
    assert place_of(penstock, "bars").chosen(penstock, [own]) == own
    own_materials.remove(path, own)
    assert own_materials.load(path) == []


@pytest.mark.parametrize("content", [b"{", b"[]", b"\xff\xfe\x00", b'{"materials": [{"name": "a"}]}'])
def test_a_damaged_file_of_materials_is_named_and_left_alone(tmp_path, content):
    path = tmp_path / "materials.json"
    path.write_bytes(content)
    with pytest.raises(InputError, match=r"materials\.json, is damaged"):
        own_materials.add(path, "a", "bars", {})
    assert path.read_bytes() == content
