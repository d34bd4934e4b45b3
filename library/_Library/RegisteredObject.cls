/// A class whose instances can be made. One lives for as long as anything refers to it.
Class %Library.RegisteredObject Extends %Library.Base [ Abstract ]
{

/// What it held when it was last said not to be modified.
Property "%%Snapshot" As %RawString [ Internal, Private, Transient ];

/// Makes an instance, and gives its arguments to <method>%OnNew</method>. If that fails the result is empty, and the
/// status is in <var>%objlasterror</var>.
ClassMethod %New(arguments...) As %RegisteredObject [ CodeMode = native ]
{
}

/// The part of <method>%New</method> that only a class with <method>%OnNew</method> needs.
Method %Construct(arguments...) As %RegisteredObject [ Internal, Private ]
{
    set status = ..%OnNew(arguments...)
    if status quit $this
    set %objlasterror = status
    quit ""
}

/// Does nothing: an instance is closed when its last reference goes.
Method %Close() As %Status [ Deprecated ]
{
    quit 1
}

/// A copy. It shares the objects that this refers to, unless <var>deep</var> is 1; but it has collections, streams and
/// serial objects of its own, unless <var>deep</var> is -1. <var>cloned</var> has each clone under its original's number.
Method %ConstructClone(deep As %Integer = 0, ByRef cloned As %String, location As %String) As %RegisteredObject
{
    if $data(cloned(+$this),clone)#2 quit clone
    set clone = ##class(%Core.Object).Allocate($this), cloned(+$this) = clone, name = ""
    for {
        set name = ##class(%Core.Object).NextProperty($this,name)
        quit:name=""
        // These say which stored object an instance is, and a clone is none yet.
        continue:$extract(name,1,2)="%%"
        do ##class(%Core.Object).ReadStorage($this,name,.value)
        if deep'=-1 {
            if $data(value)#2 set value = ..%CloneOfPart(value,deep,.cloned)
            set node = "" for {
                set node = $order(value(node),1,part)
                quit:node=""
                if $data(value(node))#2 set value(node) = ..%CloneOfPart(part,deep,.cloned)
            }
        }
        do ##class(%Core.Object).WriteStorage(clone,name,.value)
    }
    if ##class(%Core.Object).Implements(clone,"%OnConstructClone") {
        set status = clone.%OnConstructClone($this,deep,.cloned)
        if 'status set %objlasterror = status quit ""
    }
    quit clone
}

/// What a clone has in the place of a value of its original's.
ClassMethod %CloneOfPart(value, deep As %Integer, ByRef cloned As %String) [ Internal, Private ]
{
    if '$isobject(value) quit value
    if 'value.%Extends("%Library.RegisteredObject") quit value
    if (deep=1) || $parameter(value,"%ISPART") quit value.%ConstructClone(deep,.cloned)
    quit value
}

/// Checks that each required property has a value, and each value is one that its type allows. Serial objects are
/// checked too, unless <var>checkserial</var> is 0.
Method %ValidateObject(unused As %Integer = 0, checkserial As %Integer = 1) As %Status
{
    if ##class(%Core.Object).Implements($this,"%OnValidateObject") {
        set status = ..%OnValidateObject()
        if 'status quit status
    }
    quit ..%WrittenValidate(checkserial)
}

/// Gives each property the form in which its type stores it.
Method %NormalizeObject() As %Status
{
    quit ..%WrittenNormalize()
}

/// Whether it has changed since <code>%SetModified(0)</code>. A new object has.
Method %IsModified() As %Integer
{
    quit ##class(%Core.Snapshot).Differs($this)
}

/// Says that it has changed, or that it has not.
Method %SetModified(value As %Integer) As %Status
{
    quit ##class(%Core.Snapshot).Mark($this,value)
}

/// Called by <method>%ValidateObject</method>, which fails if this does.
Method %OnValidateObject() As %Status [ Abstract, Private ]
{
}

/// Called by <method>%New</method>, with its arguments.
Method %OnNew() As %Status [ Abstract, Private ]
{
}

/// Called when the last reference has gone.
Method %OnClose() As %Status [ Abstract, Private ]
{
}

/// Called on a new clone of <var>object</var>.
Method %OnConstructClone(object As %RegisteredObject, deep As %Boolean = 0, ByRef cloned As %String) As %Status [ Abstract, Private ]
{
}

}
