 do ^pair use "s":delimiter=$char(13,10)_":a/:b"
 do send^pair("one"_$char(13,10)_"twoa:bthree"_$char(13,10)_"four"_$char(13))
 read x:5 do show^pair(x)
 read x:5 do show^pair(x)
 ; A delimiter counts only if all of it is within the length.
 read x#6:5 do show^pair(x)
 read *x:5 do show^pair(x)
 read x:.05 do show^pair(x)
 read *x:.05 do show^pair(x)
 ; The delimiter that ends first wins.
 use "s":delimiter="abc:b" do send^pair("1abc") read x:5 do show^pair(x)
 use "s":nodelimiter read x:5 do show^pair(x)
 do send^pair("é漢z") read x#2:5 do show^pair(x)
 read x#2:.05 do show^pair(x)
 use "s":chset="M" do send^pair("é") read *x:5 do show^pair(x)
