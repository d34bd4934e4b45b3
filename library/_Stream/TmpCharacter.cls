/// Characters in memory. Saving it does nothing.
Class %Stream.TmpCharacter Extends %Core.MemoryStream
{

/// Whether what is saved goes when the stream is closed. Saving turns it off.
Property RemoveOnClose As %Boolean [ InitialExpression = 0, Transient ];

/// <code>$HOROLOG</code> at the start of the last run of writes. Empty if it has never had contents.
Property %WrittenAt As %String [ Internal, Private, Transient ];

Property %HasChanged As %Boolean [ InitialExpression = 0, Internal, Private, Transient ];

Method %OnNew(initval As %String = "") As %Status [ Private ]
{
    set i%%Location = initval
    quit $$$OK
}

Method Write(data As %RawString = "") As %Status
{
    if i%%IsWriting'=1 do ..%StartWriting()
    do ##class(%Core.Buffer).Append(i%%Contents,data)
    quit $$$OK
}

Method WriteLine(data As %RawString = "") As %Status
{
    if i%%IsWriting'=1 do ..%StartWriting()
    do ##class(%Core.Buffer).Append(i%%Contents,data,..LineTerminator)
    quit $$$OK
}

/// <property>%IsWriting</property> is 2 when a write would add to the contents, and would be their first change.
Method %StartWriting() [ Internal, Private ]
{
    if 'i%%IsWriting set i%%Contents = ##class(%Core.Buffer).New()
    set i%%IsWriting = 1, i%%HasChanged = 1, i%%WrittenAt = $horolog, i%AtEnd = 0
}

Method MoveToEnd() As %Status
{
    if '$isobject(i%%Contents) do ..%Fill()
    do ##class(%Core.Buffer).MoveTo(i%%Contents,0)
    set i%%IsWriting = 2
    quit $$$OK
}

Method Clear(permanent As %Boolean = 1) As %Status
{
    set i%%Contents = "", i%%IsWriting = 0, i%%HasChanged = 0, i%%WrittenAt = "", i%AtEnd = 1
    quit $$$OK
}

Method LastModifiedGet() As %TimeStamp
{
    if i%%WrittenAt="" quit ""
    quit $zdatetime(i%%WrittenAt,3)
}

Method %IsNull() As %Boolean
{
    quit (i%%WrittenAt="") && (..Id="")
}

Method %IsModified() As %Integer
{
    quit i%%HasChanged || ..RemoveOnClose
}

}
