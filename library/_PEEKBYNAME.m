%PEEKBYNAME(field,region,format,directory) ; A fact about the database, by the name of GT.M's field for it.
 quit $view("PEEKBYNAME",$get(field),$get(region),$get(format))
LISTALL ; Writes the names of the fields that there are.
 write $translate($view("PEEKBYNAME"),",",$char(10)),!
 quit
