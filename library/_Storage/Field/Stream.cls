/// A stream. It is stored as its ID if it has the property's class and location, and otherwise as its OID.
Class %Storage.Field.Stream Extends %Storage.Field
{

Method StoresOids() As %Boolean
{
    quit 1
}

/// The global for the streams of a property.
ClassMethod Location(class As %String, name As %String) As %String
{
    set location = ##class(%Core.Class).TypeParameter(class,name,"LOCATION"), layout = $parameter(class,"%LAYOUT")
    quit $select((location="")&&(layout'=""):layout.StreamLocation,1:location)
}

/// The OID that a stored value stands for.
ClassMethod Oid(class As %String, name As %String, stored As %String) As %ObjectIdentity
{
    set oid = $select($listvalid(stored):stored,1:$listbuild(stored)), type = $listget(oid,2), location = $listget(oid,3)
    if type="" set type = ##class(%Core.Class).Type(class,"Property",name)
    if (location="") && ..IsGlobal(type) set location = ..Location(class,name)
    quit $listbuild($list(oid)_"",type,location)
}

ClassMethod IsGlobal(type As %String) As %Boolean
{
    quit $classmethod(type,"%Extends","%Stream.GlobalCharacter")
}

/// What a property gives when it is read: the stream that is stored, or a new one.
ClassMethod Open(class As %String, name As %String, stored As %String) As %Stream.Object
{
    set stream = "", type = ##class(%Core.Class).Type(class,"Property",name)
    if stored'="" set stream = ##class(%Stream.Object).%Open(..Oid(class,name,stored))
    if (stream'="") || ##class(%Core.Class).ClassKeyword(type,"Abstract") quit stream
    set stream = $classmethod(type,"%New"), location = ##class(%Core.Class).TypeParameter(class,name,"LOCATION")
    if location'="" set stream.%Location = location
    quit stream
}

/// A stream that is of another class, or is another object's, is copied.
Method Stored(ByRef value, saved As %String, saveSet As %Storage.SaveSet) As %String
{
    if '$isobject(value) {
        if (value="") || (value=saved) || (saveSet="") quit value
        set value = ..Open(..Class,..Name,value)
        if value="" quit ""
    }
    set isOurs = (saved'="") && ..IsSavedAs(value,saved)
    if 'value.%IsModified() {
        if isOurs quit saved
        if (value.%Id()="") && value.%IsNull() quit ""
    }
    if saveSet="" quit value_""
    set type = ..ClassFor(value), isGlobal = ..IsGlobal(type)
    if (type'=$classname(value)) || (isGlobal && 'isOurs && (value.%Id()'="")) {
        set copy = $classmethod(type,"%New")
        $$$ThrowOnError(copy.CopyFrom(value))
        set value = copy
    }
    set location = ..Location(..Class,..Name)
    if isGlobal && (value.%Id()="") set value.%Location = location
    do saveSet.SaveStream(value)
    if isGlobal && (type=..Type) && (value.%Location=location) && '..Parameter("CLASSNAME") quit value.%Id()_""
    quit value.%Oid()
}

Method IsSavedAs(stream As %Stream.Object, saved As %String) As %Boolean [ Private ]
{
    set oid = ..Oid(..Class,..Name,saved)
    quit (stream.%Id()=$list(oid)) && (($list(oid,3)="") || (stream.%Location=$list(oid,3)))
}

/// The class in which a stream's contents are saved.
Method ClassFor(stream As %Stream.Object) As %String [ Private ]
{
    set class = $classname(stream)
    if 'stream.%Extends(..Type) quit ..Type
    if (class'=..Type) && stream.%Extends("%Stream.TmpCharacter") && '..IsGlobal(class) {
        quit $select(stream.IsCharacter():"%Stream.GlobalCharacter",1:"%Stream.GlobalBinary")
    }
    quit class
}

Method HasStreams() As %Boolean
{
    quit 1
}

/// A file is left out, and so never deleted: no rollback could bring it back.
Method StreamsIn(stored As %String, ByRef oids)
{
    set oid = ..Oid(..Class,..Name,stored)
    if ..IsGlobal($list(oid,2)) set oids(oid) = ""
}

}
