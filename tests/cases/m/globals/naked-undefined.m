 set ^a=1 write ^(1)
