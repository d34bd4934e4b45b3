/// A class as it is written: the methods of <class>%Core.Class</class> with nothing inherited and no type looked up.
Class %Core.Definition Extends %Core.Class [ Abstract ]
{

}
