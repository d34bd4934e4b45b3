 write $$f
f() quit
