 for code=31,32,127,159,160,173,254,255 write $zwidth($char(code))
 write !
