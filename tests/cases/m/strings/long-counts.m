 ; Patterns with large repeat counts, at the lengths where their answers change.
 new length,text
 for length=0,2,3,64,65,245,246 do
 . set text=$translate($justify("",length)," ","a")
 . write length,": ",text?3.245ANP,text?1.64L,text?.E1"a",text?1"a".244E1L,text?.64L1.L
 . write (text_"-12")?.245L1"-"1.2N,(text_"-12")?.245L.1"-"3.N,(text_"é")?1.245L,(text_$char(9)_text)?.E1C.E,!
