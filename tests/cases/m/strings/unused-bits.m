 ; The unused bits at the end of a bit string count for nothing, whatever they are.
 new bits,length
 for length=1,7,8,63,64,65,130 do
 . set bits=$zbitnot($zbitstr(length))
 . write length,": ",$zbitcount(bits)," ",$zbitfind(bits,0)," ",$zbitfind($zbitset(bits,length,0),0)
 . write " ",$zbitfind($zbitnot(bits),1)," ",$zbitcount($zbitxor(bits,$zbitstr(200))),!
