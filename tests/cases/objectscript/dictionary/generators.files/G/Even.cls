Class G.Even [ ClassType = datatype ]
{

Parameter STEP = 2;

ClassMethod Round(%val) [ CodeMode = generator ]
{
    set %codemode = $$$cMETHCODEMODEEXPRESSION, %code = """"_%mode_" "_%property_" ""_(%val-(%val#"_%parameter("STEP")_"))"
    quit $$$OK
}

}
