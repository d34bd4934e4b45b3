/// Lets a class's objects be written as JSON and read from it. A mapping's name is that of an XData block, which then
/// says what the parameters otherwise do; see <class>%JSON.Mapping</class>.
Class %JSON.Adaptor [ Abstract, PropertyClass = %JSON.PropertyParameters ]
{

/// With 0, the methods fail.
Parameter %JSONENABLED = 1;

/// Whether a field that is no property's is passed over. Otherwise it is an error.
Parameter %JSONIGNOREINVALIDFIELD As BOOLEAN = 0;

/// Whether a property with no value is written as null. Otherwise it is left out.
Parameter %JSONNULL As BOOLEAN = 0;

/// Whether an empty JSON string is a property with no value. Otherwise it is <code>$char(0)</code>.
Parameter %JSONIGNORENULL As BOOLEAN = 0;

/// What stands for an object that a property refers to: the OBJECT, its ID, its OID or its GUID.
Parameter %JSONREFERENCE As STRING = "OBJECT";

/// Sets the properties from JSON: a text, a stream or a dynamic object. One that it does not name stays as it is.
Method %JSONImport(input, %mappingName As %String = "") As %Status
{
    try {
        do ##class(%JSON.Importer).%New().Object($this,##class(%JSON.Importer).Parse(input),%mappingName)
    } catch error {
        return error.AsStatus()
    }
    quit 1
}

/// Makes the object into which a nested JSON object is read. Override it to choose the class, or to open an object.
ClassMethod %JSONNew(dynamicObject As %DynamicObject, containerOref As %RegisteredObject = "") As %RegisteredObject
{
    quit ..%New()
}

/// Writes the object to the current device.
Method %JSONExport(%mappingName As %String = "") As %Status
{
    quit ##class(%JSON.Exporter).%New("device").Export($this,%mappingName)
}

/// Writes the object to a stream, which is made if none is given.
Method %JSONExportToStream(ByRef export As %Stream.Object, %mappingName As %String = "") As %Status
{
    if '$isobject($get(export)) set export = ##class(%Stream.TmpCharacter).%New()
    quit ##class(%JSON.Exporter).%New(export).Export($this,%mappingName)
}

/// Gives the object as a text.
Method %JSONExportToString(ByRef %export As %String, %mappingName As %String = "") As %Status
{
    quit ##class(%JSON.Exporter).%New("").Export($this,%mappingName,.%export)
}

}
