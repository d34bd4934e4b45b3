/// What the classes of <code>%Dictionary</code> share. They look persistent, but an object is read from a class's source.
Class %Compiler.Dictionary.Entry Extends %RegisteredObject [ Abstract ]
{

/// Where keywords come from. See <class>%Compiler.Keywords</class>.
Parameter VIEW = "%Core.Definition";

/// The kind of member, or Class.
Parameter KIND;

/// The keywords that have a value though they do not stand in brackets.
Parameter IMPLIED;

Property Name As %RawString;

Property Description As %RawString;

Property Deprecated As %Boolean [ InitialExpression = 0 ];

/// The class that this was read from or saved in.
Property %Class As %RawString [ Internal, Private ];

/// The keywords that the source gave, which are kept even if they have their defaults.
Property %Given As %RawString [ Internal, MultiDimensional, Private ];

/// The object with an OID, or the empty string.
ClassMethod %Open(oid As %ObjectIdentity = "", concurrency As %Integer, ByRef sc As %Status) As %ObjectHandle
{
    quit ..%OpenId($listget(oid),,.sc)
}

/// The object with an ID, or the empty string. An ID is a class's name, and for a member <code>||</code> and its own.
ClassMethod %OpenId(id As %String = "", concurrency As %Integer, ByRef sc As %Status) As %ObjectHandle
{
    set sc = $$$OK
    if '..%ExistsId(id) {
        set (sc,%objlasterror) = $$$ERROR($$$LoadObjectNotFound,$classname(),id)
        quit ""
    }
    quit ..%Read(##class(%Core.Class).Resolve($piece(id,"||")),$piece(id,"||",2,*))
}

/// Whether there is an object with an OID.
ClassMethod %Exists(oid As %ObjectIdentity = "") As %Boolean
{
    quit ..%ExistsId($listget(oid))
}

/// Deletes what has an OID.
ClassMethod %Delete(oid As %ObjectIdentity = "", concurrency As %Integer) As %Status
{
    quit ..%DeleteId($listget(oid))
}

/// Empty until it has been saved.
Method %Oid() As %ObjectIdentity
{
    quit $select(..%Id()="":"",1:$listbuild(..%Id(),$classname()))
}

/// The object for a class, or for a member of it, that is known to be there.
ClassMethod %Read(class As %String, member As %String) As %ObjectHandle [ Internal ]
{
    set object = ##class(%Core.Object).Allocate($classname())
    do object.%Fill(class,member)
    quit object
}

Method %Fill(class As %String, member As %String) [ Internal, Private ]
{
    set i%%Class = class, kind = $select(member="":"",1:..#KIND), pointer = 0
    set wanted = "Name,Description,"_..#IMPLIED, pairs = $classmethod(..#VIEW,"Keywords",class,kind,member)
    // The source may have a keyword in any case.
    set known = ","_$listtostring(##class(%Core.Class).Members($this,"Property"))_",", upper = $zconvert(known,"U")
    while $listnext(pairs,pointer,pair) {
        set end = $find(upper,","_$zconvert($list(pair),"U")_",")
        continue:'end
        set keyword = $extract(known,end-1-$length($list(pair)),end-2), i%%Given(keyword) = "", wanted = wanted_","_keyword
    }
    for index = 1:1:$length(wanted,",") {
        set keyword = $piece(wanted,",",index)
        continue:known'[(","_keyword_",")
        if kind="" {
            set value = ##class(%Compiler.Keywords).OfClass(..#VIEW,class,keyword)
        } else {
            set value = ##class(%Compiler.Keywords).OfMember(..#VIEW,class,kind,member,keyword)
        }
        do ##class(%Core.Object).WriteStorage($this,keyword,value)
    }
}

/// The element that an XML export has for this.
Method %Xml() As %String [ Internal ]
{
    set text = "<"_..#KIND_" name="""_$zconvert(..Name,"O","XML")_""">"_$char(10)
    set names = ##class(%Core.Class).Members($this,"Property"), pointer = 0
    while $listnext(names,pointer,name) {
        continue:($extract(name)="%")||(name="Name")||(name="SequenceNumber")
        continue:",%Library.RawString,%Library.Boolean,%Library.Integer,"'[(","_##class(%Core.Class).Type($this,"Property",name)_",")
        set value = $property($this,name)
        continue:(value="")||((value=##class(%Compiler.Keywords).Default(..#KIND,name))&&'$data(i%%Given(name)))
        if name="Description" set value = $char(10)_value
        set text = text_..%Element(name,value)
    }
    quit text_..%Parts()_"</"_..#KIND_">"_$char(10)
}

/// The elements for what is no keyword.
Method %Parts() As %String [ Internal, Private ]
{
    quit ""
}

ClassMethod %Element(tag As %String, value As %String) As %String [ Internal, Private ]
{
    quit "<"_tag_">"_$replace($replace($replace(value,"&","&amp;"),"<","&lt;"),">","&gt;")_"</"_tag_">"_$char(10)
}

/// All that a stream has.
ClassMethod %Contents(stream As %Stream.Object) As %String [ Internal ]
{
    set text = ""
    do stream.Rewind()
    while 'stream.AtEnd {
        set text = text_stream.Read(1000000)
    }
    do stream.Rewind()
    quit text
}

}
