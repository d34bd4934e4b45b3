%RANDSTR(length,ranges,patternCodes,alphabet) ; A random string, of 8 characters by default.
 ; They are drawn from the alphabet. If that is empty, it becomes the characters whose codes are in the ranges, which
 ; are written as for FOR, and which match the pattern codes.
 new at,size,text
 set:$get(alphabet)="" alphabet=$$alphabet($select($get(ranges)="":"1:1:127",1:ranges),$select($get(patternCodes)="":"AN",1:patternCodes))
 set text="",size=$length(alphabet)
 for at=1:1:$get(length,8) set text=text_$extract(alphabet,$random(size)+1)
 quit text
alphabet(ranges,patternCodes) new code,text
 set text=""
 xecute "for code="_ranges_" set:$char(code)?1"_patternCodes_" text=text_$char(code)"
 quit text
