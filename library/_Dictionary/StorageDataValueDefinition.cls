/// One element of a stored list.
Class %Dictionary.StorageDataValueDefinition Extends %RegisteredObject
{

/// Its position.
Property Name As %Integer;

/// The name of the property that it holds.
Property Value As %RawString;

}
