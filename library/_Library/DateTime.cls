/// A <class>%TimeStamp</class> that may be given loosely, as <code>Apr 15, 1996 4 PM</code> or <code>4/15/96 14:30</code>.
Class %Library.DateTime Extends %TimeStamp
{

/// The order of the month, day and year in a date of numbers alone.
Parameter DATEFORMAT = "mdy";

/// Success, or the error that says what is wrong with the value.
ClassMethod IsValid(%val As %RawString = "") As %Status
{
    quit ##super(..Normalize(%val))
}

/// The value as it is stored.
ClassMethod Normalize(%val As %RawString = "") As %DateTime
{
    set moment = ##class(%Core.Moment).ReadLoosely(%val,..#DATEFORMAT)
    quit $select(moment="":##super(%val),1:##class(%Core.Moment).Stamp(moment))
}

}
