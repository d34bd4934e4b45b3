/// What a value is as the subscript of an index.
Class %Storage.Collation [ Abstract ]
{

/// A property's own collation; SQLUPPER for a string that names none.
ClassMethod Of(field As %Storage.Field) As %String
{
    set collation = $zconvert(field.Parameter("COLLATION"),"U")
    if collation'="" quit collation
    if ##class(%Core.Class).Exists(field.Type) && $classmethod(field.Type,"%Extends","%Library.String") quit "SQLUPPER"
    quit "EXACT"
}

/// A collation may have a length in parentheses. A result that would be empty is -1E14.
ClassMethod Apply(value As %String, collation As %String) As %String
{
    if collation="EXACT" quit $select(value="":-1E14,1:value)
    set name = $piece($translate(collation,"%"),"("), length = +$piece(collation,"(",2)
    if length set value = $extract(value,1,length)
    if name="SQLUPPER" quit " "_$zconvert($zstrip(value,">W",$char(0)),"U")
    if name="SQLSTRING" quit " "_$zstrip(value,">W",$char(0))
    if name="SPACE" quit " "_value
    if name="STRING" quit " "_$zconvert($zstrip(value,"*WPC",,","),"U")
    if name="PLUS" quit +value
    if name="MINUS" quit -value
    if name="ALPHAUP" {
        set value = $zconvert($zstrip(value,"*WPC",,",?"),"U")
    } elseif name="UPPER" {
        set value = $zconvert(value,"U")
    } elseif (name'="EXACT") && (name'="TRUNCATE") {
        do ##class(%Core.Storage).Refuse("the collation "_name_" is not supported")
    }
    quit $select(value="":-1E14,1:value)
}

}
