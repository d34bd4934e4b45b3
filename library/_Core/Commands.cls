/// The commands that the compiler turns into calls of the methods with their names, one for each argument.
Class %Core.Commands [ Abstract ]
{

ClassMethod ZNSPACE(name As %String)
{
    set $namespace = name
}

ClassMethod ZZWRITE(value)
{
    new %val
    set %val = value
    zwrite %val
}

/// A line has 16 characters, or 8 if any is wide.
ClassMethod ZZDUMP(value As %String)
{
    set digits = $select($locate(value,"[^\x00-\xFF]"):4,1:2), count = 32/digits
    for start = 1:count:$length(value) {
        set (codes,shown) = "", part = $extract(value,start,start+count-1)
        for index = 1:1:$length(part) {
            set character = $extract(part,index), codes = codes_..Hexadecimal($ascii(character),digits)_" "
            set shown = shown_$select(character?1C:".",1:character)
        }
        write !,..Hexadecimal(start-1,4),": ",codes,$justify("",56-$length(codes)),shown
    }
}

ClassMethod Hexadecimal(number As %Integer, digits As %Integer) As %String [ Private ]
{
    quit $translate($justify($zhex(+number),digits)," ",0)
}

/// What ZWRITE and <code>$SYSTEM.OBJ.Dump</code> show of an object. No accessor is run.
ClassMethod Describe(object As %RegisteredObject)
{
    write "+----------------- general information ---------------",!
    write "|      oref value: ",+object,!,"|      class name: ",$classname(object),!
    if object.%Extends("%Library.Persistent") && (object.%Id()'="") write "|           %%OID: ",##class(%Core.Test).Literal(object.%Oid()),!
    write "+----------------- attribute values ------------------",!
    set name = ""
    for {
        set name = ##class(%Core.Object).NextProperty(object,name)
        quit:name=""
        if ($extract(name,1,2)'="%%") && '##class(%Core.Class).Keyword(object,"Property",name,"Calculated") set names(name) = ""
    }
    for {
        set name = $order(names(name))
        quit:name=""
        do ..DescribeProperty(object,name)
    }
    write "+-----------------------------------------------------",!
}

ClassMethod DescribeProperty(object As %RegisteredObject, name As %String) [ Private ]
{
    new %whole
    do ##class(%Core.Object).ReadStorage(object,name,.%whole)
    set node = "%whole"
    while node'="" {
        if $data(@node,value)#2 {
            write "|",$justify(name_$extract(node,$length("%whole")+1,*),19)," = "
            write $select($isobject(value):value,1:##class(%Core.Test).Literal(value)),!
        }
        set node = $query(@node)
    }
}

}
