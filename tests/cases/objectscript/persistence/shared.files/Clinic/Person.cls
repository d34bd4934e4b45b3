Class Clinic.Person Extends %Persistent
{
Parameter EXTENTQUERYSPEC = "Name";
Property Name As %String [ Required ];
Property Code As %String;
Property Age As %Integer;
Property Home As Address;
Property Partner As Person;
Index NameIndex On Name;
Index CodeKey On Code [ Unique ];
}
