 set level=$zlevel do a write "no" quit
a do b write "no" quit
b zgoto level:end
end write $zlevel=level,!
