 set x="a#"_$c(254)_"b#"_$c(253)_"c#d#"_$c(254)_"e#" convert "#" to "-" in x<2> write $tr(x,$c(254,253),"^]"),!
