 set a=1,a(1,"x=")="y"_$char(0),at="",line=-.5 zshow "V":^saved(1) kill
 write $$^%ZSHOWVTOLCL("^saved(1)"),! zwrite
 write $$^%ZSHOWVTOLCL("^none"),$$^%ZSHOWVTOLCL("a"),!
