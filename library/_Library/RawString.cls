/// Any value, which is never checked or converted.
Class %Library.RawString Extends %Library.Any [ ClassType = datatype ]
{

}
