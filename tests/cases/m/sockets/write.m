 do ^pair use "s":(delimiter="|:;":zff="<page>":width=5)
 write "abcdefghijkl","mno",*112,!,"ab",?4,#,"é漢" do say^pair($x)
 use "s":nowrap write "0123456789" do say^pair($x)
 use "s":(nodelimiter:znoff) write !,#,"."
 use "c" read x:5 do show^pair(x)
 do ^pair use "s":delimiter="|" write $justify("",300)
 use "c" read x:5 do say^pair($length(x)_" "_$find(x,"|"))
 do ^pair use "s":chset="UTF-16" write "a","b"
 use "c":chset="M" read x:5 do say^pair($zwrite(x))
