/// What CATCH gives for an error such as <code>&lt;UNDEFINED&gt;</code>.
Class %Exception.SystemException Extends %Exception.AbstractException
{

/// The error itself, which is raised again if this is thrown.
Property %Fault [ Internal, Private ];

/// As <code>$ZERROR</code> has it.
Method AsSystemError() As %String
{
    if ..Data="" quit ..Name_..Location
    quit ..Name_..Location_" "_$select($extract(..Data)="^":"",1:"*")_..Data
}

Method OnAsStatus() As %Status [ Private ]
{
    quit $$$ERROR($$$ObjectScriptError,..AsSystemError())
}

}
