Class T.Line Extends (%RegisteredObject, %XML.Adaptor)
{
Property Text As %String(CONTENT = "ESCAPE");
Property Next As T.Line;
}
