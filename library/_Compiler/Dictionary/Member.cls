/// What the members in <code>%Dictionary</code> share.
Class %Compiler.Dictionary.Member Extends %Compiler.Dictionary.Entry [ Abstract ]
{

/// The class. Setting it makes this one of that class's members.
Property parent As %Dictionary.ClassDefinition;

Property Internal As %Boolean [ InitialExpression = 0 ];

/// Its place among the members of its kind, in the class that declares it.
Property SequenceNumber As %Integer [ InitialExpression = 0 ];

/// The name that it was read under.
Property %Member As %RawString [ Internal, Private ];

/// Takes a name, or a class's name, a colon and a name.
Method %OnNew(name As %String = "") As %Status [ Private ]
{
    set ..Name = $piece(name,":",*), i%%Class = $piece(name,":",1,*-1)
    quit $$$OK
}

/// A member that was read does not hold its class, or neither would ever be freed.
Method parentGet() As %Dictionary.ClassDefinition
{
    if (i%parent'="") || (i%%Class="") quit i%parent
    quit $classmethod($select(..#VIEW="%Core.Class":"%Dictionary.CompiledClass",1:"%Dictionary.ClassDefinition"),"%OpenId",i%%Class)
}

Method parentSet(class As %Dictionary.ClassDefinition) As %Status
{
    set i%parent = class
    if '$isobject(class) quit $$$OK
    quit class.%Members(..#KIND).Insert($this)
}

/// Makes this a member of the class with a name, from when it is saved.
Method parentSetObjectId(class As %String) As %Status
{
    set i%parent = "", i%%Class = class
    quit $$$OK
}

/// The name of its class.
Method parentGetObjectId() As %String
{
    quit $select($isobject(i%parent):i%parent.Name,1:i%%Class)
}

/// Empty until it has been saved.
Method %Id() As %String
{
    quit $select(i%%Member="":"",1:i%%Class_"||"_i%%Member)
}

/// Whether there is such a member.
ClassMethod %ExistsId(id As %String = "") As %Boolean
{
    quit ##class(%Compiler.Keywords).Has(..#VIEW,$piece(id,"||"),..#KIND,$piece(id,"||",2,*))
}

/// Whether a class has a member.
ClassMethod IDKEYExists(class As %String = "", name As %String = "", Output id As %String) As %Boolean
{
    set id = $select(..%ExistsId(class_"||"_name):class_"||"_name,1:"")
    quit id'=""
}

/// A class's member, or the empty string.
ClassMethod IDKEYOpen(class As %String = "", name As %String = "", concurrency As %Integer, ByRef sc As %Status) As %ObjectHandle
{
    quit ..%OpenId(class_"||"_name,,.sc)
}

/// Saves its class, with this in the place of the member that it was read from.
Method %Save(related As %Integer = 1) As %Status
{
    set class = ..parent
    if '$isobject(class) quit $$$ERROR($$$PropertyRequired,$classname()_"::parent")
    if i%parent="" {
        set members = class.%Members(..#KIND), position = members.%PositionOf($select(i%%Member="":..Name,1:i%%Member))
        if position {
            do members.SetAt($this,position)
        } else {
            do members.Insert($this)
        }
    }
    quit class.%Save()
}

/// Takes a member out of its class.
ClassMethod %DeleteId(id As %String = "", concurrency As %Integer) As %Status
{
    if '..%ExistsId(id) quit $$$ERROR($$$DeleteObjectNotFound,$classname(),id)
    set class = ..%OpenId(id).parent, members = class.%Members(..#KIND)
    do members.RemoveAt(members.%PositionOf($piece(id,"||",2,*)))
    quit class.%Save()
}

Method %Fill(class As %String, member As %String) [ Internal, Private ]
{
    do ##super(class,member)
    set i%%Member = member, i%SequenceNumber = ##class(%Compiler.Keywords).OfMember(..#VIEW,class,..#KIND,member,"SequenceNumber")
}

/// It has been saved with a class.
Method %NoteSaved(class As %String) [ Internal, Private ]
{
    set i%%Class = class, i%%Member = ..Name
}

/// A stream of the lines between the member's braces.
Method %Body() As %Stream.TmpCharacter [ Internal, Private ]
{
    set stream = ##class(%Stream.TmpCharacter).%New()
    if ..%ExistsId(..%Id()) {
        do stream.Write(##class(%Compiler.Keywords).Lines($classmethod(..#VIEW,"Body",i%%Class,..#KIND,i%%Member)))
        do stream.Rewind()
    }
    quit stream
}

ClassMethod %BodyElement(tag As %String, stream As %Stream.Object) As %String [ Internal, Private ]
{
    set text = $translate(..%Contents(stream),$char(13))
    quit "<"_tag_"><![CDATA["_$char(10)_$replace(text,"]]>","]]]]><![CDATA[>")_"]]></"_tag_">"_$char(10)
}

}
