 do SILENT^%RSEL("al*") set %ZF="one" do CALL^%RSE write !
 do ^%RCE,^alpha
