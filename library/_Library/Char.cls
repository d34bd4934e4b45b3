/// Text of a fixed length, which is shown with blanks after it.
Class %Library.Char Extends %String
{

/// The value as ODBC has it.
ClassMethod LogicalToOdbc(%val As %RawString = "") As %String
{
    if %val="" quit ""
    set text = $translate(%val,$char(0))
    quit text_$justify("",..#MAXLEN-$length(text))
}

/// The value as a person reads it.
ClassMethod LogicalToDisplay(%val As %RawString = "") As %String
{
    if ##class(%Core.Datatype).HasDisplayList($this) quit ##class(%Core.Datatype).Translate($this,%val,"VALUELIST","DISPLAYLIST")
    quit ..LogicalToOdbc(%val)
}

}
