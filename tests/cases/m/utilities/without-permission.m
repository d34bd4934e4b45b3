 set ^a=1 do ^%GO
