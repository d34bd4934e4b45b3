/// The machine.
Class %SYS.System [ Abstract ]
{

/// Its name: in capitals, unless <var>Flag</var> is 1.
ClassMethod GetNodeName(Flag As %Integer = 0) As %String
{
    set name = $system.INetInfo.LocalHostName()
    quit $select(Flag:name,1:$zconvert(name,"U"))
}

}
