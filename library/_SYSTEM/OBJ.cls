/// Utilities for classes and objects.
Class %SYSTEM.OBJ [ Abstract ]
{

/// Writes the errors of a status, by default those of <var>%objlasterror</var>.
ClassMethod DisplayError(err As %Status = {$get(%objlasterror,1)}) As %Status
{
    quit $system.Status.DisplayError(err)
}

}
