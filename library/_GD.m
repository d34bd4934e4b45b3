%GD ; Lists globals by name.
 new %ZG
 write !,"Global Directory",!
 do GD^%GSEL
 quit
