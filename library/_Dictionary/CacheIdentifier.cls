/// The old name of <class>%Dictionary.Identifier</class>.
Class %Dictionary.CacheIdentifier Extends %Dictionary.Identifier
{

}
