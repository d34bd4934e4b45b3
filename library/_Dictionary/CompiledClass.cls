/// A class with all that it inherits.
Class %Dictionary.CompiledClass Extends (%Dictionary.ClassDefinition, %Compiler.Dictionary.Compiled) [ Inheritance = right ]
{

Parameter IMPLIED = "Super,Import,IncludeCode,IncludeGenerator,ClassType,ClientDataType,OdbcType,SqlCategory,SqlRowIdName,StorageStrategy,PrimarySuper,SqlSchemaName,SqlTableName,SqlQualifiedNameQ";

/// The class, its first superclass, that one's and so on, each between tildes.
Property PrimarySuper As %RawString;

/// The schema that SQL would have its table in.
Property SqlSchemaName As %RawString;

/// That and the table's name.
Property SqlQualifiedNameQ As %RawString;

/// In the order of their names.
Method %ReadMembers(kind As %String, members As %Compiler.Dictionary.Members) [ Internal, Private ]
{
    set names = ##class(%Core.Class).Members(i%%Class,kind), pointer = 0
    while $listnext(names,pointer,name) {
        set sorted(name) = ""
    }
    set name = ""
    for position = 1:1 {
        set name = $order(sorted(name))
        quit:name=""
        do members.InsertAt($classmethod("%Dictionary.Compiled"_kind,"%Read",i%%Class,name),position)
    }
}

}
