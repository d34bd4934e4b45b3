/// Characters or bytes, of any length, and a position among them. The first write after a read or a rewind replaces
/// the contents, unless <method>MoveToEnd</method> comes between; the first read after a write starts at the beginning.
///
/// A subclass gives <method>Read</method>, <method>Write</method>, <method>Rewind</method> and
/// <method>SizeGet</method>, and the rest works through those.
Class %Stream.Object Extends %RegisteredObject [ Abstract, ClassType = stream ]
{

/// A clone of the object that holds a stream gets a copy of it.
Parameter %ISPART = 1;

/// Whether it holds characters, as opposed to bytes.
Parameter %ISCHARACTER = 1;

/// Whether a read has taken the last of it.
Property AtEnd As %Boolean [ InitialExpression = 1 ];

/// What tells it from the others in its <property>%Location</property>, once it is saved.
Property Id As %String;

/// The global or the folder in which it is saved.
Property %Location As %String;

/// In characters or bytes, or -1 if that is not known.
Property Size As %Integer [ Calculated ];

/// Empty for a stream that has never had contents.
Property LastModified As %TimeStamp [ Calculated ];

Method SizeGet() As %Integer
{
    quit -1
}

Method LastModifiedGet() As %TimeStamp
{
    quit ""
}

ClassMethod IsCharacter() As %Boolean
{
    quit ..#%ISCHARACTER
}

/// Up to <var>len</var> characters. Afterwards that is how many there were, or -1 if there were none left.
Method Read(ByRef len As %Integer = 32656, ByRef sc As %Status) As %RawString
{
    set len = -1, ..AtEnd = 1, sc = $$$ERROR($$$NotImplemented)
    quit ""
}

/// The same, but no further than the end of a line. <var>eol</var> tells whether it got there.
Method ReadLine(ByRef len As %Integer = 32000, ByRef sc As %Status, ByRef eol As %Boolean) As %RawString
{
    set line = "", eol = 0, sc = $$$OK, terminator = ..%Terminator(), width = $length(terminator)
    for count = 1:1:len {
        set line = line_..Read(1,.sc)
        if width, $extract(line,*-width+1,*)=terminator set eol = 1, line = $extract(line,1,*-width)
        quit:eol||..AtEnd||'sc
    }
    set len = ..%CountRead(line,eol)
    quit line
}

/// The next line, however long, as a temporary stream.
Method ReadLineIntoStream(ByRef sc As %Status) As %Stream.Object
{
    set line = $classmethod($select(..IsCharacter():"%Stream.TmpCharacter",1:"%Stream.TmpBinary"),"%New")
    do {
        do line.Write(..ReadLine(32000,.sc,.eol))
    } while sc && 'eol && '..AtEnd
    do line.Rewind()
    quit line
}

Method Write(data As %RawString = "") As %Status
{
    quit $$$ERROR($$$NotImplemented)
}

Method WriteLine(data As %RawString = "") As %Status
{
    set status = ..Write(data)
    if 'status quit status
    quit ..Write(..%Terminator())
}

Method Rewind() As %Status
{
    quit $$$OK
}

/// Has the next write add to the contents.
Method MoveToEnd() As %Status
{
    quit $$$ERROR($$$NotImplemented)
}

/// Has the next read start at a position, counted from 1. Tells whether the stream reaches that far.
Method MoveTo(position As %Integer) As %Boolean
{
    if '..Rewind() quit 0
    set left = position\1-1
    while (left>0) && '..AtEnd {
        set left = left-$length(..Read($select(left>32000:32000,1:left)))
    }
    quit left<=0
}

Method Flush() As %Status
{
    quit $$$OK
}

/// Empties it.
Method Clear() As %Status
{
    set status = ..Rewind()
    if status set status = ..Write("")
    if status set status = ..Rewind()
    quit status
}

/// Writes all of another stream to this one.
Method CopyFrom(source As %Stream.Object) As %Status
{
    if '$isobject($get(source)) quit $$$ERROR($$$GeneralError,"CopyFrom needs a stream")
    if source=$this quit $$$OK
    set status = source.Rewind()
    if status set status = ..Write("")
    while status && 'source.AtEnd {
        set text = source.Read(32000,.status)
        if status set status = ..Write(text)
    }
    quit status
}

/// Replaces the contents with those of another stream, and saves them.
Method CopyFromAndSave(source As %Stream.Object) As %Status
{
    set status = ..Rewind()
    if status set status = ..CopyFrom(source)
    if status set status = ..%Save()
    if status set status = ..Rewind()
    quit status
}

/// Where <var>target</var> next occurs from <var>position</var> on, or -1. With a position of -1 and the last call's
/// <var>tmpstr</var>, it goes on from that call's match, and gives the distance from there.
Method FindAt(position As %Integer, target As %RawString, ByRef tmpstr As %RawString = "", caseinsensitive As %Boolean = 0) As %Integer
{
    set passed = 0, width = $length(target)
    if position'=-1 {
        if '..MoveTo(position) quit -1
        set tmpstr = "", passed = $select(position>1:position\1-1,1:0)
    }
    if caseinsensitive set target = $zconvert(target,"L")
    for {
        set start = $find(tmpstr,target)-width
        if start>0 {
            set tmpstr = $extract(tmpstr,start+1,*)
            return passed+start
        }
        // Only the end of what has been searched can be the start of a match.
        set spent = $length(tmpstr)-width+1
        if spent>0 set passed = passed+spent, tmpstr = $extract(tmpstr,spent+1,*)
        set more = ..Read(1000+width)
        if more="" return -1
        set tmpstr = tmpstr_$select(caseinsensitive:$zconvert(more,"L"),1:more)
    }
}

/// Writes the next <var>len</var> characters to the current device, or by default the whole stream.
Method OutputToDevice(ByRef len As %Integer = -1) As %Status
{
    set wanted = $select(len="":-1,1:len\1), len = 0, status = $$$OK
    if wanted<0 set status = ..Rewind()
    while status && (len'=wanted) {
        set text = ..Read($select((wanted<0)||(wanted-len>32000):32000,1:wanted-len),.status)
        write text
        set len = len+$length(text)
        quit:..AtEnd
    }
    set len = $select(len||'wanted:len,1:-1)
    if status, wanted<0 set status = ..Rewind()
    quit status
}

/// The same from a position, by default to the end.
Method OutputToDeviceAt(position As %Integer, ByRef length As %Integer = -1) As %Status
{
    if '..MoveTo(position) quit $$$ERROR($$$GeneralError,"The stream does not reach position "_position)
    if (length="") || (length<0) set length = 1E18
    quit ..OutputToDevice(.length)
}

/// Writes to it <var>len</var> characters read from the current device. Afterwards that is how many did not come.
Method InputFromDevice(ByRef len As %Integer = 0, timeout As %Integer = 20) As %Status
{
    set status = $$$OK
    while status && (len>0) {
        set count = $select(len>32000:32000,1:len)
        read text#count:timeout
        set hasTimedOut = '$test
        if 'hasTimedOut, $length(text)<count set text = text_$key
        set status = ..Write(text), len = len-$length(text)
        quit:hasTimedOut||(text="")
    }
    quit status
}

/// Whether it has never had contents, not even empty ones.
Method %IsNull() As %Boolean
{
    quit ..Size=0
}

Method IsNull() As %Boolean
{
    quit ..%IsNull()
}

/// Whether it differs from what is saved.
Method %IsModified() As %Integer
{
    quit 0
}

Method %ObjectModified() As %Integer
{
    quit ..%IsModified()
}

Method %ValidateObject(force As %Integer = 0) As %Status
{
    quit $$$OK
}

Method %NormalizeObject() As %Status
{
    quit $$$OK
}

Method %Id() As %String
{
    quit ..Id
}

/// A list of its id, class and location, which <method>%Open</method> takes. Empty until it is saved.
Method %Oid() As %ObjectIdentity
{
    if ..%Id()="" quit ""
    quit $listbuild(..%Id(),$classname(),..%Location)
}

Method GetStreamId() As %String
{
    quit ..%Oid()
}

/// Makes what has been written permanent.
Method %Save(related As %Integer = 1) As %Status
{
    if '..%IsModified() quit $$$OK
    set id = ..%Id(), isNew = (id=""), status = $$$OK
    if ##class(%Core.Object).Implements($this,"%OnBeforeSave") set status = ..%OnBeforeSave(isNew)
    if status set status = ..%SaveData(.id)
    if status, ##class(%Core.Object).Implements($this,"%OnAfterSave") set status = ..%OnAfterSave(isNew)
    quit status
}

/// Saves it, and gives its <var>oid</var>.
Method %GetSwizzleObject(force As %Integer = 0, ByRef oid As %ObjectIdentity) As %Status
{
    set status = ..%Save(), oid = ..%Oid()
    quit status
}

/// Tells it that the transaction in which it was last saved has been rolled back.
Method %RollBack() As %Status
{
    quit ..%OnRollBack()
}

/// Forgets what has been written since it was saved.
Method %Reload() As %Status
{
    set status = ..%LoadData(..%Id())
    if status, ##class(%Core.Object).Implements($this,"%OnReload") set status = ..%OnReload()
    quit status
}

/// A saved stream, of the class that its OID names if it names one.
ClassMethod %Open(soid As %ObjectIdentity = "", concurrency As %Integer, ByRef sc As %Status) As %Stream.Object
{
    set sc = $$$ERROR($$$LoadObjectNotFound,$classname(),"")
    set stream = ..%NewFor(soid)
    if stream="" quit ""
    set sc = stream.%LoadData($listget(soid))
    if sc set sc = stream.%OnOpen()
    quit $select(sc:stream,1:"")
}

ClassMethod %OpenId(id As %String = "", concurrency As %Integer, ByRef sc As %Status) As %Stream.Object
{
    quit ..%Open($listbuild(id),,.sc)
}

ClassMethod %Exists(soid As %ObjectIdentity = "") As %Boolean
{
    set stream = ..%NewFor(soid)
    if stream="" quit 0
    quit stream.%LoadData($listget(soid)) && 'stream.%IsNull()
}

ClassMethod %ExistsId(id As %String = "") As %Boolean
{
    quit ..%Exists($listbuild(id))
}

ClassMethod %ObjectIsNull(soid As %ObjectIdentity = "") As %Boolean
{
    quit '..%Exists(soid)
}

ClassMethod StreamOIDIsNull(soid As %ObjectIdentity = "") As %Boolean
{
    quit '..%Exists(soid)
}

ClassMethod %ObjectSize(soid As %ObjectIdentity = "") As %Integer
{
    set stream = ..%Open(soid)
    quit $select(stream="":0,1:stream.Size)
}

/// Removes what is saved under an OID.
ClassMethod %Delete(oid As %ObjectIdentity = "", concurrency As %Integer) As %Status
{
    set stream = ..%NewFor(oid)
    if stream="" quit $$$ERROR($$$DeleteObjectNotFound,$classname(),"")
    set status = stream.%OnDelete(oid)
    if status set status = stream.%DeleteData(oid)
    quit status
}

ClassMethod %DeleteId(id As %String = "", concurrency As %Integer) As %Status
{
    quit ..%Delete($listbuild(id))
}

/// An empty stream of an OID's class, in its location.
ClassMethod %NewFor(oid As %ObjectIdentity) As %Stream.Object [ Internal, Private ]
{
    if '$listvalid(oid) || ($listget(oid)="") quit ""
    set class = $listget(oid,2)
    set stream = $classmethod($select(class="":$classname(),1:class),"%New")
    if stream'="", $listget(oid,3)'="" set stream.%Location = $list(oid,3)
    quit stream
}

/// What ends a line.
Method %Terminator() As %String [ Internal, Private ]
{
    quit $char(13,10)
}

/// What a read that gave this text leaves in its <var>len</var>.
Method %CountRead(text As %String, isLine As %Boolean = 0) As %Integer [ Internal, Private ]
{
    if (text="") && ..AtEnd && 'isLine quit -1
    quit $length(text)
}

/// Takes for its contents those saved under an id.
Method %LoadData(id As %String) As %Status [ Private ]
{
    quit $$$ERROR($$$LoadObjectNotFound,$classname(),id)
}

/// Stores the contents, under a new id if this is empty.
Method %SaveData(ByRef id As %String) As %Status [ Private ]
{
    quit $$$OK
}

ClassMethod %DeleteData(soid As %ObjectIdentity, concurrency As %Integer) As %Status [ Private ]
{
    quit $$$OK
}

Method %OnOpen() As %Status [ Private ]
{
    quit $$$OK
}

Method %OnRollBack() As %Status [ Private ]
{
    quit $$$OK
}

ClassMethod %OnDelete(oid As %ObjectIdentity) As %Status [ Private ]
{
    quit $$$OK
}

}
