/// An older name of <class>%Dictionary.Classname</class>.
Class %Dictionary.CacheClassname Extends %Dictionary.Classname
{

}
