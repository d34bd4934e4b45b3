case set empty="" zshow @empty write "zshow",!
 do leave write "quit",!
 do unwind write "zgoto",!
 tstart  tstart  trollback @empty write $tlevel,!
 zhalt @empty
 write "not reached",!
leave quit @empty
 write "not reached",!
unwind zgoto @empty write "not reached",!
