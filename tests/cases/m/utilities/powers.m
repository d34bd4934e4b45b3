 write $$FUNC^%EXP(2,9)," ",$$FUNC^%EXP(2,-2)," [",$$FUNC^%EXP(-8,.5),"] ",$$FUNC^%SQROOT(2)," ",$$FUNC^%SQROOT(-4),!
 do INT^%EXP,INT^%SQROOT write !
