/// What THROW takes and CATCH gives.
Class %Exception.AbstractException Extends %RegisteredObject [ Abstract ]
{

Property Name As %String;

Property Code As %String;

Property Location As %String;

Property Data As %String;

Property InnerException As %Exception.AbstractException;

Method %OnNew(pName As %String = "", pCode As %String = "", pLocation As %String = "", pData As %String = "", pInnerException As %Exception.AbstractException = "") As %Status [ Private ]
{
    set i%Name = pName, i%Code = pCode, i%Location = pLocation, i%Data = pData, i%InnerException = pInnerException
    quit 1
}

Method AsStatus() As %Status
{
    quit $system.Status.Error(5035,..Name,..Code,..Data)
}

/// Its name, code, place and data.
Method DisplayString(pLevel As %Integer = 0) As %String
{
    set text = ""
    for part = ..Name,..Code,..Location,..Data {
        if part'="" set text = text_$select(text="":"",1:" ")_part
    }
    quit text
}

Method OutputToDevice(pLevel As %Integer = 0) As %Status
{
    write ..DisplayString(pLevel)
    quit 1
}

}
