/// What the library needs of the evaluator to change the classes of a running engine. No file is ever changed.
Class %Core.Compiler [ Abstract ]
{

/// A number that no other class has, nor this one once it or an ancestor has been defined anew.
ClassMethod Serial(class As %String) As %Integer [ CodeMode = native ]
{
}

/// Whether a call of the method would find one. It is generated if need be.
ClassMethod HasMethod(class As %String, method As %String) As %Boolean [ CodeMode = native ]
{
}

/// Runs the code of a generator that <var>origin</var> declares, as that of <var>class</var>. What it writes is dropped.
ClassMethod Generate(class As %String, origin As %String, method As %String) As %Status [ CodeMode = native ]
{
}

/// Compiles a class, and gives its first fault or the empty string.
ClassMethod Check(class As %String) As %String [ CodeMode = native ]
{
}

/// Has the methods and parameters of a class and its descendants worked out anew.
ClassMethod Refresh(class As %String) [ CodeMode = native ]
{
}

/// False if the class is not there, or is built in.
ClassMethod Delete(class As %String) As %Boolean [ CodeMode = native ]
{
}

/// The names of all classes, in order.
ClassMethod Classes() As %List [ CodeMode = native ]
{
}

/// A class's source, or the empty string. Its lines end with a line feed.
ClassMethod Text(class As %String) As %String [ CodeMode = native ]
{
}

/// Loads the source of a class, or an XML export. Gives the name of each document, with its extension.
ClassMethod LoadText(text As %String, listOnly As %Boolean = 0) As %List [ CodeMode = native ]
{
}

/// The same for a file of any kind of source.
ClassMethod LoadFile(file As %String, listOnly As %Boolean = 0) As %List [ CodeMode = native ]
{
}

/// The files in a folder whose extensions are those of source, in order.
ClassMethod Files(folder As %String, recurse As %Boolean = 0) As %List [ CodeMode = native ]
{
}

/// Gives why a text is no XML document, or the empty string. Nodes are numbered as they come: 0 is the document and 1
/// its element. <code>tree(node)</code> has the subscripts "parent", "name" or "text", ("attribute",name) and ("child",node).
ClassMethod ParseXml(text As %String, Output tree) As %String [ CodeMode = native ]
{
}

}
