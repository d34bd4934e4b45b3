/// What dynamic objects and arrays share. The evaluator itself answers %New, %Get, %Set, %Push, %Pop, %Remove, %Size,
/// %IsDefined, %GetTypeOf, %GetIterator, %FromJSON and %ToJSON, and comes here only when one of them needs a stream.
Class %Library.DynamicAbstractObject Extends %Library.AbstractSet [ Abstract, ClassType = dynamic ]
{

/// The object or array that a string or a whole stream spells.
ClassMethod %FromJSON(str As %RawString = "") As %DynamicAbstractObject
{
    if $isobject(str) quit ##class(%Core.Json).Parse(##class(%Core.Buffer).FromStream(str))
    quit ##class(%Core.Json).Parse(str)
}

ClassMethod %FromJSONFile(filename As %String, TranslateTable As %String = "UTF8") As %DynamicAbstractObject
{
    set file = ##class(%Stream.FileCharacter).%New(), file.TranslateTable = TranslateTable
    $$$ThrowOnError(file.LinkToFile(filename))
    if file.%IsNull() $$$ThrowStatus($$$ERROR($$$FileDoesNotExist,filename))
    quit ..%FromJSON(file)
}

/// Writes the JSON to a stream, or to the file that a string names.
Method %ToJSON(outstrm As %Stream.Object) As %String
{
    set json = ##class(%Stream.DynamicCharacter).%New(##class(%Core.Json).Format($this))
    if $isobject(outstrm) {
        if 'outstrm.%Extends("%Stream.Object") {
            throw ##class(%Exception.General).%New("<ILLEGAL VALUE>",,,"%ToJSON needs a stream")
        }
        $$$ThrowOnError(outstrm.CopyFrom(json))
    } else {
        set file = ##class(%Stream.FileCharacter).%New()
        $$$ThrowOnError(file.LinkToFile(outstrm))
        $$$ThrowOnError(file.CopyFromAndSave(json))
    }
    quit ""
}

/// A member as a stream: the type is "stream", "stream&gt;base64" or "stream&lt;base64".
Method %Get(key As %String, default As %Any = "", type As %String) As %Any
{
    if '..%IsDefined(key) quit default
    set class = $select(type="stream":"%Stream.DynamicCharacter",1:"%Stream.DynamicBinary")
    quit $classmethod(class,"%New",##class(%Core.Json).Member($this,key,type))
}

/// Stores all of a stream as a string, with one of the same types.
Method %Set(key As %String, value As %Stream.Object, type As %String) As %DynamicAbstractObject
{
    quit ..%Set(key,##class(%Core.Buffer).FromStream(value),type)
}

/// A copy, which shares the objects that this holds unless <var>deep</var> is 1.
Method %ConstructClone(deep As %Integer = 0, ByRef cloned As %String, location As %String) As %DynamicAbstractObject
{
    if $data(cloned(+$this),clone)#2 quit clone
    set clone = ##class(%Core.Json).Copy($this), cloned(+$this) = clone, members = ..%GetIterator()
    while (deep=1) && members.%GetNext(.key,.value,.type) {
        if $isobject(value), type'="string" do clone.%Set(key,..%CloneOfPart(value,deep,.cloned))
    }
    quit clone
}

Method size() As %Integer
{
    quit ..%Size()
}

Method iterator() As %Iterator.AbstractIterator
{
    quit ..%GetIterator()
}

Method toString() As %String
{
    quit ..%ToJSON()
}

Method contains(key As %String) As %Boolean
{
    quit ..%IsDefined(key)
}

Method containsAll(keys As %DynamicArray) As %Boolean
{
    for index = 0:1:keys.%Size()-1 {
        if '..%IsDefined(keys.%Get(index)) return 0
    }
    quit 1
}

Method get(key As %String) As %Any
{
    quit ..%Get(key)
}

Method put(key As %String, value As %Any, type As %String = "") As %DynamicAbstractObject
{
    quit ..%Set(key,value,type)
}

/// Puts each of the values under the key that has its index.
Method putAll(keys As %DynamicArray, values As %DynamicArray) As %DynamicAbstractObject
{
    for index = 0:1:keys.%Size()-1 do ..%SetFrom(keys.%Get(index),values,index)
    quit $this
}

/// A null member counts as absent.
Method putIfAbsent(key As %String, value As %Any) As %DynamicAbstractObject
{
    if ..%IsAbsent(key) do ..%Set(key,value)
    quit $this
}

Method putAllIfAbsent(keys As %DynamicArray, values As %DynamicArray) As %DynamicAbstractObject
{
    for index = 0:1:keys.%Size()-1 {
        if ..%IsAbsent(keys.%Get(index)) do ..%SetFrom(keys.%Get(index),values,index)
    }
    quit $this
}

/// Gives what was there.
Method remove(key As %String) As %Any
{
    quit ..%Remove(key)
}

/// Gives what was there, with null for a key that was not.
Method removeAll(keys As %DynamicArray) As %DynamicArray
{
    set removed = []
    for index = 0:1:keys.%Size()-1 {
        do removed.%SetFrom(index,$this,keys.%Get(index))
        do ..%Remove(keys.%Get(index))
    }
    quit removed
}

/// Changes a member that is there, and gives its old value.
Method replace(key As %String, value As %Any) As %Any
{
    set old = ..%Get(key)
    if ..%IsDefined(key) do ..%Set(key,value)
    quit old
}

Method replaceAll(keys As %DynamicArray, values As %DynamicArray) As %DynamicArray
{
    set replaced = []
    for index = 0:1:keys.%Size()-1 {
        set key = keys.%Get(index)
        do replaced.%SetFrom(index,$this,key)
        if ..%IsDefined(key) do ..%SetFrom(key,values,index)
    }
    quit replaced
}

/// Gives the old key, or the empty string if there is no such member.
Method rename(currentkey As %String, newkey As %String) As %String
{
    if '..%IsDefined(currentkey) quit ""
    if newkey'=currentkey {
        do ..%SetFrom(newkey,$this,currentkey)
        do ..%Remove(currentkey)
    }
    quit currentkey
}

Method %IsAbsent(key As %String) As %Boolean [ Internal, Private ]
{
    quit '..%IsDefined(key) || (..%GetTypeOf(key)="null")
}

/// Copies a member of another entity, with its type. One that is not there becomes null.
Method %SetFrom(key As %String, source As %DynamicAbstractObject, sourceKey As %String) [ Internal, Private ]
{
    set type = $case(source.%GetTypeOf(sourceKey),"boolean":"boolean","null":"null","unassigned":"null",:"")
    do ..%Set(key,source.%Get(sourceKey),type)
}

/// Removes every member, and gives the object itself.
Method %Clear() As %DynamicAbstractObject
{
    do ..clear()
    quit $this
}

}
