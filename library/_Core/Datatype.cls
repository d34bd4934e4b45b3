/// What the datatypes share. A <var>type</var> is the name of the class whose parameters count.
Class %Core.Datatype [ Abstract ]
{

/// The name of a class that extends <var>type</var> and has these members. It is made if need be, and is in no listing.
ClassMethod Derive(type As %String, members As %String) As %String [ CodeMode = native ]
{
}

/// Checks a value against VALUELIST, whose first character is its delimiter.
ClassMethod CheckListed(type As %String, value) As %Status
{
    set values = $parameter(type,"VALUELIST")
    if (values="") || ..Place(values,value) quit 1
    quit $$$ERROR($$$DTValueList,value,values)
}

/// Checks that a value is a number, within MINVAL and MAXVAL, and in VALUELIST.
ClassMethod CheckNumber(type As %String, value) As %Status
{
    if '$isvalidnum(value) quit $$$ERROR($$$DTNotNum,value)
    quit ..CheckRange(type,value,$number(value))
}

/// Checks <var>number</var> against MINVAL, MAXVAL and VALUELIST. An error shows <var>value</var>.
ClassMethod CheckRange(type As %String, value, number) As %Status
{
    set least = $parameter(type,"MINVAL"), most = $parameter(type,"MAXVAL")
    if (least'="") && (number<least) quit $$$ERROR($$$DTMinVal,value,least)
    if (most'="") && (number>most) quit $$$ERROR($$$DTMaxVal,value,most)
    quit ..CheckListed(type,value)
}

/// Checks a value against MINLEN and MAXLEN.
ClassMethod CheckLength(type As %String, value) As %Status
{
    set least = $parameter(type,"MINLEN"), most = $parameter(type,"MAXLEN")
    if (least'="") && ($length(value)<least) quit $$$ERROR($$$DTMinLen,value,least)
    if (most'="") && ($length(value)>most) && '$parameter(type,"TRUNCATE") quit $$$ERROR($$$DTMaxLen,value,most)
    quit 1
}

/// Whether the type has both VALUELIST and DISPLAYLIST.
ClassMethod HasDisplayList(type As %String) As %Boolean
{
    quit ($parameter(type,"DISPLAYLIST")'="") && ($parameter(type,"VALUELIST")'="")
}

/// What one list parameter has in the place where another has this value, or the empty string.
ClassMethod Translate(type As %String, value, from As %String, to As %String) As %String
{
    set place = ..Place($parameter(type,from),value), values = $parameter(type,to)
    quit $select(place:$piece(values,$extract(values),place),1:"")
}

/// Which piece of a list parameter is this value, or 0.
ClassMethod Place(values As %String, value) As %Integer [ Private ]
{
    set delimiter = $extract(values)
    if (values="") || (value[delimiter) quit 0
    set end = $find(values_delimiter,delimiter_value_delimiter)
    quit $select(end:$length($extract(values,1,end-2),delimiter),1:0)
}

/// The number that a person means by a text, in the type's FORMAT or without one; or the empty string.
ClassMethod ReadNumber(type As %String, text As %String) As %Numeric
{
    set number = $number(text), format = $parameter(type,"FORMAT")
    if (format="") || (format="AUTO") quit number
    set formatted = $inumber(text,format,"")
    quit $select(formatted="":number,1:formatted)
}

/// A number as JSON and XML write it, with a zero before the point.
ClassMethod WithLeadingZero(number) As %String
{
    if $extract(number)="." quit "0"_number
    if $extract(number,1,2)="-." quit "-0"_$extract(number,2,*)
    quit number
}

}
