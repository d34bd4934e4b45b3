import mlite
import pytest

BED = """Class Ward.Bed Extends %RegisteredObject {
Property Number;
Property Patient;
Property Next As Ward.Bed;
Property Broken [ Calculated ];
Method %OnNew(number) As %Status { set ..Number=number return 1 }
Method %OnClose() As %Status { set ^closed(..Number)=1 return 1 }
Method BrokenGet() { return $property($this,"Absent") }
Method Label(prefix, ByRef length) { set label=prefix_..Number_": "_..Patient,length=$length(label) return label }
}"""


@pytest.fixture
def m():
    engine = mlite.Engine(dialect="objectscript")
    engine.load("Ward.Bed.cls", BED)
    return engine


def test_properties_and_methods_are_attributes(m):
    bed = m.new("Ward.Bed", 7)
    bed.Patient = "Doe"
    bed.Next = m.new("Ward.Bed", 8)
    assert (bed.Label("#", mlite.Reference("length")), m.get("length")) == ("#7: Doe", 7)
    assert (bed.Next.Number, bed._ClassName(1), bed._IsA("%RegisteredObject")) == (8, "Ward.Bed", 1)
    assert len({bed, bed.Next, bed.Next}) == 2


def test_a_missing_member_is_an_attribute_error(m):
    bed = m.new("Ward.Bed", 7)
    assert not hasattr(bed, "Colour")
    with pytest.raises(AttributeError, match="Ward.Bed has no member"):
        bed.Colour = "red"
    with pytest.raises(mlite.Error, match="Absent"):
        _ = bed.Broken


def test_objects_pass_to_scripts_and_functions_and_back(m):
    bed = m.new("Ward.Bed", 7)
    m.set("bed", bed)
    m.register("follower", lambda context, bed: context.new("Ward.Bed", bed.Number + 1), context=True)
    m.exec("set bed.Next=$&follower(bed)")
    assert (m.get("bed"), bed.Next.Number) == (bed, 8)
    with pytest.raises(TypeError):
        m.set("beds", [bed])
    with pytest.raises(mlite.Error, match="another engine"):
        mlite.Engine().set("bed", bed)


def test_an_object_lives_while_python_holds_it(m):
    bed = m.new("Ward.Bed", 7)
    m.exec("kill")
    assert m.data("^closed") == 0
    del bed
    m.exec("kill")
    assert m.children("^closed") == [7]


def test_built_in_objects(m):
    order = m.eval('{"drug":"aspirin","doses":[75]}')
    order.size = 2
    order.doses._Push(37)
    assert (order.drug, order.size) == ("aspirin", 2)
    assert order._ToJSON() == '{"drug":"aspirin","doses":[75,37],"size":2}'
    matcher = m.new("%Regex.Matcher", r"\d+", "bed 12")
    assert (matcher.Locate(), matcher.Start) == (1, 5)
