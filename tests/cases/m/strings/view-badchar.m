 set x=$zchar(255)_$get(y) view "BADCHAR" write $l(x)
