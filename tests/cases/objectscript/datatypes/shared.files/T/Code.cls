Class T.Code Extends %String
{

Parameter PREFIX = "A";

ClassMethod IsValid(value) As %Status
{
    if $extract(value,1,$length(..#PREFIX))'=..#PREFIX quit $$$ERROR($$$GeneralError,"no "_..#PREFIX)
    quit ##super(value)
}

ClassMethod Bare(value) As %String
{
    quit $extract(value,$length(..#PREFIX)+1,*)
}

Method Describe(before = "<") As %String [ CodeMode = expression ]
{
before_..#PREFIX_" in "_$classname()
}

}
