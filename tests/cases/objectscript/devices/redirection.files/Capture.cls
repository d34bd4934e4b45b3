Class Capture
{

ClassMethod Start()
{
    use $io::("^"_$zname)
    do ##class(%Device).ReDirectIO(1)
}

ClassMethod Labels() [ ProcedureBlock = 0 ]
{
    quit
wstr(text) set %captured = %captured_text quit
wnl() set %captured = %captured_"|" quit
}

}
