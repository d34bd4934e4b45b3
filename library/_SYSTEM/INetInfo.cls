/// This machine on its network.
Class %SYSTEM.INetInfo [ Abstract ]
{

/// It needs the permission to read the environment.
ClassMethod LocalHostName() As %String [ CodeMode = native ]
{
}

}
