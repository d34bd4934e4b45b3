 write "123-45"?3N1"-"2N,"ab"?1.U,"aB"?.A,""?.E,"a1"?1(1L,1N)1(1L,1N),"abab"?2(1"ab"),"x "?1L1P,$c(9)?1C,"é"?1L,"abc"'?.2L,!
 set p="1.3N" write 12?@p,1234?@p,!
