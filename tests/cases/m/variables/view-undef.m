 view "NOUNDEF" write "[",x,^y,"]",$view("UNDEF"),! view "UNDEF" write x
