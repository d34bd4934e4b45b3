/// The old name of <class>%RawString</class>.
Class %Library.CacheString Extends %RawString
{

}
