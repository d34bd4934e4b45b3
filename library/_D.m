%D ; Today's date.
 write $$FUNC() quit
INT set %DAT=$$FUNC() quit
FUNC() quit $zdate($horolog,$select($zdateform:"DD-MON-YEAR",1:"DD-MON-YY"))
