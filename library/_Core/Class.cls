/// A class with all that it inherits. Where a class is wanted, an instance will do; one that is not there is an error.
/// A <var>kind</var> is Method, Property, Parameter, Index, ForeignKey, Projection, Query, Trigger, XData or Storage.
/// Of a member that is not there, everything is empty.
Class %Core.Class [ Abstract ]
{

/// The full name of the class that <var>name</var> means in the code of <var>from</var>; empty if there is none.
ClassMethod Resolve(name As %String, from As %String = "") As %String [ CodeMode = native ]
{
}

/// The same, but a class that is not there gets the name that it would have.
ClassMethod FullName(name As %String, from As %String = "") As %String [ CodeMode = native ]
{
}

/// Whether there is such a class.
ClassMethod Exists(name As %String, from As %String = "") As %Boolean
{
    quit ..Resolve(name,from)'=""
}

/// The classes after <code>Extends</code>.
ClassMethod Supers(class As %String) As %List [ CodeMode = native ]
{
}

/// The class and its ancestors, in the order in which they are asked for a member.
ClassMethod Lineage(class As %String) As %List [ CodeMode = native ]
{
}

/// <code>datatype</code>, <code>persistent</code>, <code>serial</code>, <code>stream</code>, or empty.
ClassMethod ClassType(class As %String) As %String [ CodeMode = native ]
{
}

/// A keyword of the class, inherited if it is one that is. Description, Import, IncludeCode and IncludeGenerator count.
ClassMethod ClassKeyword(class As %String, keyword As %String, default As %String = "") As %String [ CodeMode = native ]
{
}

/// The names of the members of a kind, inherited ones first.
ClassMethod Members(class As %String, kind As %String) As %List [ CodeMode = native ]
{
}

/// The nearest class that declares a member.
ClassMethod Origin(class As %String, kind As %String, member As %String) As %String [ CodeMode = native ]
{
}

/// A member's keyword, without quotes or brackets; an override keeps those that it leaves out. ClassMethod,
/// Relationship and Collection count, as do a parameter's Default, the Properties that an index or a foreign key is
/// on, and that key's ReferencedClass and ReferencedKey.
ClassMethod Keyword(class As %String, kind As %String, member As %String, keyword As %String, default As %String = "") As %String [ CodeMode = native ]
{
}

/// <code>$listbuild(name,value as it is written)</code> for each keyword of a member or, without a kind, of the class.
ClassMethod Keywords(class As %String, kind As %String = "", member As %String = "") As %List [ CodeMode = native ]
{
}

/// The full name of what follows <code>As</code>. A property without one is a <class>%Library.String</class>.
ClassMethod Type(class As %String, kind As %String, member As %String) As %String [ CodeMode = native ]
{
}

/// <code>$listbuild(name,type,passing,default as it is written,type parameters as Keywords gives them)</code> for each
/// formal. The passing is empty, <code>&amp;</code> for ByRef, <code>*</code> for Output, or <code>...</code>.
ClassMethod Formals(class As %String, kind As %String, member As %String) As %List [ CodeMode = native ]
{
}

/// All that stands between a member's braces. Its lines end with a line feed.
ClassMethod Body(class As %String, kind As %String, member As %String) As %String [ CodeMode = native ]
{
}

/// The <code>///</code> lines before a member.
ClassMethod Description(class As %String, kind As %String, member As %String) As %String [ CodeMode = native ]
{
}

/// A parameter in the parentheses after a member's type. A property that does not give it has the value of its
/// datatype or, failing that, of a PropertyClass.
ClassMethod TypeParameter(class As %String, member As %String, name As %String, kind As %String = "Property") As %String [ CodeMode = native ]
{
}

/// The names of all those, in order.
ClassMethod TypeParameters(class As %String, member As %String, kind As %String = "Property") As %List [ CodeMode = native ]
{
}

}
