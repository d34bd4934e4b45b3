/// The parts of <code>$ZVERSION</code>, or of another text in its form: "product for system (platform) number (Build n) date".
Class %SYSTEM.Version [ Abstract ]
{

ClassMethod GetVersion(zv As %String = {$zversion}) As %String
{
    quit zv
}

ClassMethod GetProduct(zv As %String = {$zversion}) As %String
{
    quit $piece(zv," (")
}

/// "UNIX" or "Windows".
ClassMethod GetOS(zv As %String = {$zversion}) As %String
{
    quit $piece(..GetProduct(zv)," for ",2)
}

ClassMethod GetBuildOS(zv As %String = {$zversion}) As %String
{
    quit ..GetOS(zv)
}

ClassMethod GetPlatform(zv As %String = {$zversion}) As %String
{
    quit $piece($piece($piece(zv," (Build "),"(",2,*),")",1,*-1)
}

/// Such as "2024.1".
ClassMethod GetNumber(zv As %String = {$zversion}) As %String
{
    quit $piece($piece(zv," (Build ")," ",*)
}

ClassMethod GetMajor(zv As %String = {$zversion}) As %Integer
{
    quit +$piece(..GetNumber(zv),".")
}

ClassMethod GetMinor(zv As %String = {$zversion}) As %Integer
{
    quit +$piece(..GetNumber(zv),".",2)
}

ClassMethod GetPoint(zv As %String = {$zversion}) As %Integer
{
    quit +$piece(..GetNumber(zv),".",3)
}

/// mlite's own text has none.
ClassMethod GetBuildNumber(zv As %String = {$zversion}) As %String
{
    quit $piece($piece(zv," (Build ",2),")")
}

/// 0 is the whole text; 1 the product; 2 with its platform, 3 and its number, 4 and its build; 5 the last two alone.
ClassMethod Format(Format As %Integer = 0, zv As %String = {$zversion}) As %String
{
    set product = ..GetProduct(zv), placed = product_" ("_..GetPlatform(zv)_")", number = ..GetNumber(zv), build = ..GetBuildNumber(zv)
    if build'="" set build = " (Build "_build_")"
    quit $case(+Format,0:zv,1:product,2:placed,3:placed_" "_number,4:placed_" "_number_build,5:number_build,:"")
}

/// The code of IRIS, which mlite stands in for.
ClassMethod GetISCProduct() As %Integer
{
    quit 4
}

ClassMethod IsUnicode() As %Boolean
{
    quit $$$IsUnicode
}

ClassMethod Is64Bits() As %Boolean [ CodeMode = native ]
{
}

ClassMethod IsBigEndian() As %Boolean [ CodeMode = native ]
{
}

}
