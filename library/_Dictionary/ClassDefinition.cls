/// A class as it is written. Each property is the keyword of its name, or a list of members. Saving it defines the class
/// in this engine, and changes no file.
Class %Dictionary.ClassDefinition Extends (%Compiler.Dictionary.Entry, %Dictionary.ClassDefinitionQuery)
{

Parameter KIND = "Class";

Parameter IMPLIED = "Super,Import,IncludeCode,IncludeGenerator";

Parameter KINDS = "Parameter,Property,Index,ForeignKey,Projection,Method,Query,Trigger,XData,Storage";

Property Abstract As %Boolean [ InitialExpression = 0 ];
Property ClassType As %RawString;
Property ClientDataType As %RawString [ InitialExpression = "VARCHAR" ];
Property ClientName As %RawString;
Property CompileAfter As %RawString;
Property ConstraintClass As %RawString;
Property Copyright As %RawString;
Property DdlAllowed As %Boolean [ InitialExpression = 0 ];
Property DependsOn As %RawString;
Property Deployed As %Integer [ InitialExpression = 0 ];
Property Dynamic As %Boolean [ InitialExpression = 0 ];
Property EmbeddedClass As %RawString;
Property Final As %Boolean [ InitialExpression = 0 ];
Property GeneratedBy As %RawString;
Property Hidden As %Boolean [ InitialExpression = 0 ];
Property Import As %RawString;
Property IncludeCode As %RawString;
Property IncludeGenerator As %RawString;
Property IndexClass As %RawString;
Property Inheritance As %RawString [ InitialExpression = "left" ];
Property Language As %RawString [ InitialExpression = "objectscript" ];
Property LegacyInstanceContext As %Boolean [ InitialExpression = 0 ];
Property MemberSuper As %RawString;
Property NoContext As %Boolean [ InitialExpression = 0 ];
Property NoExtent As %Boolean [ InitialExpression = 0 ];
Property OdbcType As %RawString [ InitialExpression = "VARCHAR" ];
Property Owner As %RawString;
Property ProcedureBlock As %RawString [ InitialExpression = 1 ];
Property ProjectionClass As %RawString;
Property PropertyClass As %RawString;
Property QueryClass As %RawString;
Property ServerOnly As %RawString;
Property Sharded As %Integer [ InitialExpression = 0 ];
Property SoapBindingStyle As %RawString [ InitialExpression = "document" ];
Property SoapBodyUse As %RawString [ InitialExpression = "literal" ];
Property SqlCategory As %RawString [ InitialExpression = "STRING" ];
Property SqlRoutinePrefix As %RawString;
Property SqlRowIdName As %RawString;
Property SqlRowIdPrivate As %Boolean [ InitialExpression = 0 ];
Property SqlTableName As %RawString;
Property StorageStrategy As %RawString;
Property Super As %RawString;
Property System As %Integer [ InitialExpression = 0 ];
Property TriggerClass As %RawString;
Property ViewQuery As %RawString;

Property Properties As %Compiler.Dictionary.Members [ Calculated ];
Property Methods As %Compiler.Dictionary.Members [ Calculated ];
Property Parameters As %Compiler.Dictionary.Members [ Calculated ];
Property Indices As %Compiler.Dictionary.Members [ Calculated ];
Property XDatas As %Compiler.Dictionary.Members [ Calculated ];
Property Queries As %Compiler.Dictionary.Members [ Calculated ];
Property Triggers As %Compiler.Dictionary.Members [ Calculated ];
Property ForeignKeys As %Compiler.Dictionary.Members [ Calculated ];
Property Projections As %Compiler.Dictionary.Members [ Calculated ];
Property Storages As %Compiler.Dictionary.Members [ Calculated ];

/// Those of the lists that have been asked for, by kind.
Property %Lists As %RawString [ Internal, MultiDimensional, Private ];

Method PropertiesGet() [ CodeMode = expression, Internal ] { ..%Members("Property") }
Method MethodsGet() [ CodeMode = expression, Internal ] { ..%Members("Method") }
Method ParametersGet() [ CodeMode = expression, Internal ] { ..%Members("Parameter") }
Method IndicesGet() [ CodeMode = expression, Internal ] { ..%Members("Index") }
Method XDatasGet() [ CodeMode = expression, Internal ] { ..%Members("XData") }
Method QueriesGet() [ CodeMode = expression, Internal ] { ..%Members("Query") }
Method TriggersGet() [ CodeMode = expression, Internal ] { ..%Members("Trigger") }
Method ForeignKeysGet() [ CodeMode = expression, Internal ] { ..%Members("ForeignKey") }
Method ProjectionsGet() [ CodeMode = expression, Internal ] { ..%Members("Projection") }
Method StoragesGet() [ CodeMode = expression, Internal ] { ..%Members("Storage") }

/// Takes the class's name.
Method %OnNew(name As %String = "", classversion As %Integer) As %Status [ Private ]
{
    set ..Name = name
    quit $$$OK
}

/// <code>%Name</code> is <code>%Library.Name</code>, and any other name without a package is in User.
ClassMethod NormalizeClassname(classname As %String) As %String
{
    quit ##class(%Core.Class).FullName(classname)
}

/// Empty until it has been saved.
Method %Id() As %String
{
    quit i%%Class
}

/// Whether there is such a class.
ClassMethod %ExistsId(id As %String = "") As %Boolean
{
    quit ##class(%Core.Class).Exists(id)
}

/// The same, with the ID.
ClassMethod IDKEYExists(name As %String = "", Output id As %String) As %Boolean
{
    set id = ##class(%Core.Class).Resolve(name)
    quit id'=""
}

/// The class with a name, or the empty string.
ClassMethod IDKEYOpen(name As %String = "", concurrency As %Integer, ByRef sc As %Status) As %ObjectHandle
{
    quit ..%OpenId(name,,.sc)
}

/// Makes the name mean nothing in this engine.
ClassMethod %DeleteId(id As %String = "", concurrency As %Integer) As %Status
{
    if '..%ExistsId(id) quit $$$ERROR($$$DeleteObjectNotFound,$classname(),id)
    quit $select(##class(%Core.Compiler).Delete(id):$$$OK,1:$$$ERROR($$$ClassIsReadOnly,id))
}

/// Defines the class. It can be used at once, and the instances that there are keep the old definition.
Method %Save(related As %Integer = 1) As %Status
{
    if ..Name="" quit $$$ERROR($$$PropertyRequired,$classname()_"::Name")
    set ..Name = ..NormalizeClassname(..Name)
    $$$QuitOnError($system.OBJ.IsValidClassname(..Name))
    if (..Name'=i%%Class) && ..%ExistsId(..Name) quit $$$ERROR($$$ClassAlreadyExist,..Name)
    $$$QuitOnError(..%CheckMembers())
    try {
        do ##class(%Core.Compiler).LoadText(..%Xml())
    } catch exception {
        return exception.AsStatus()
    }
    set i%%Class = ..Name
    for index = 1:1:$length(..#KINDS,",") {
        set members = ..%Members($piece(..#KINDS,",",index))
        for position = 1:1:members.Count() do members.GetAt(position).%NoteSaved(..Name)
    }
    quit $$$OK
}

Method %CheckMembers() As %Status [ Internal, Private ]
{
    for index = 1:1:$length(..#KINDS,",") {
        set kind = $piece(..#KINDS,",",index), members = ..%Members(kind)
        for position = 1:1:members.Count() {
            set name = members.GetAt(position).Name
            if name="" return $$$ERROR($$$PropertyRequired,"%Dictionary."_kind_"Definition::Name")
            if $increment(seen(kind,name))>1 return $$$ERROR($$$GeneralError,..Name_" has more than one "_kind_" "_name)
        }
    }
    quit $$$OK
}

/// The members of a kind, which are read when they are first asked for.
Method %Members(kind As %String) As %Compiler.Dictionary.Members [ Internal ]
{
    if $data(i%%Lists(kind),members) quit members
    set members = ##class(%Compiler.Dictionary.Members).%New(), i%%Lists(kind) = members
    if ..%ExistsId(i%%Class) do ..%ReadMembers(kind,members)
    quit members
}

/// In the order of the source.
Method %ReadMembers(kind As %String, members As %Compiler.Dictionary.Members) [ Internal, Private ]
{
    set names = ##class(%Core.Definition).Members(i%%Class,kind), pointer = 0
    while $listnext(names,pointer,name) {
        do members.InsertAt($classmethod("%Dictionary."_kind_"Definition","%Read",i%%Class,name),members.Count()+1)
    }
}

Method %Parts() As %String [ Internal, Private ]
{
    set text = ""
    for index = 1:1:$length(..#KINDS,",") {
        set members = ..%Members($piece(..#KINDS,",",index))
        for position = 1:1:members.Count() set text = text_members.GetAt(position).%Xml()
    }
    quit text
}

}
