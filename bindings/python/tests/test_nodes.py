from collections.abc import MutableMapping

import mlite
import pytest


@pytest.fixture(params=["ward", "^ward"])
def ward(m, request):
    m.set(request.param, {"": "top", 9: "Roe", 10: {"": "Doe", "dose": 75}, "ICU": {1: {2: "Poe"}}})
    return m.node(request.param)


def test_a_node_reads_as_a_mapping(ward):
    assert isinstance(ward, MutableMapping)
    assert (list(ward), list(reversed(ward)), len(ward)) == ([9, 10, "ICU"], ["ICU", 10, 9], 3)
    assert (ward.value, ward[9], ward[10].value, ward[10]["dose"], ward["ICU", 1, 2]) == (
        "top",
        "Roe",
        "Doe",
        75,
        "Poe",
    )
    assert ward == {9: "Roe", 10: {"dose": 75}, "ICU": {1: {2: "Poe"}}}
    assert [ward.at(key).data for key in (8, 9, "ICU", 10)] == [0, 1, 10, 11]
    assert ("ICU" in ward, 8 in ward, ward.get(8), bool(ward), bool(ward.at(9))) == (True, False, None, True, False)
    with pytest.raises(KeyError):
        ward[8]


def test_a_node_changes_as_a_mapping(ward):
    ward[11] = ward[10]
    ward[10]["dose"] += 1
    ward.setdefault("ER", {})["beds"] = 3
    assert ward.at("ER", "beds").increment() == 4
    assert (ward.setdefault(9, "Zoe"), ward.pop(9), ward.pop(9, None)) == ("Roe", "Roe", None)
    assert ward.popitem() == ("ICU", {1: {2: "Poe"}})
    assert ward.pop(11) == {"": "Doe", "dose": 75}
    del ward["ER"]
    with pytest.raises(KeyError):
        del ward["ER"]
    assert ward.tree() == {"": "top", 10: {"": "Doe", "dose": 76}}
    ward.clear()
    assert ward.tree() == {"": "top"}
    ward.kill()
    assert ward.data == 0


def test_entries_go_both_ways_from_a_subscript(ward):
    assert list(ward.entries()) == [(9, "Roe"), (10, "Doe"), ("ICU", None)]
    assert [key for key, _ in ward.entries(start=10)] == [10, "ICU"]
    assert [key for key, _ in ward.entries(start=11, reverse=True)] == [10, 9]


def test_descendants_go_both_ways_from_a_node(ward):
    nodes = [((9,), "Roe"), ((10,), "Doe"), ((10, "dose"), 75), (("ICU", 1, 2), "Poe")]
    assert list(ward.descendants()) == nodes
    assert list(ward.descendants(reverse=True)) == nodes[::-1]
    assert list(ward.descendants(start=[10, "a"])) == nodes[2:]
    assert list(ward.descendants(start=[10, "dose"], reverse=True)) == nodes[2::-1]


def test_a_walk_reads_nothing_ahead(m, other):
    m.set("^queue", ["a", "b"])
    entries = m.entries("^queue")
    assert next(entries) == (1, "a")
    other.run('kill ^queue(2) set ^queue(3)="c"')
    assert list(entries) == [(3, "c")]


def test_a_node_of_a_closed_engine_says_so():
    with mlite.Engine() as m:
        node, entries = m.node("a"), m.entries("a")
    for use in [lambda: node.value, lambda: next(entries)]:
        with pytest.raises(RuntimeError, match="closed"):
            use()
