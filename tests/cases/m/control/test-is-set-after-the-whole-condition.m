 new a,b,c,t,x for t=0,1 for a=0,1 for b=0,1 write ! for c=0,1 do
 . do test if a&b!c
 . write $test do test if a!b&c
 . write $test do test if '(a&b)&'c
 . write $test do test if a&$test!(b&'$test)
 . write $test do test if a'!b'&c
 . write $test do test if '$data(x)&(a_b[c)&(a]b)
 . write $test," "
 write !
 quit
test if t
 quit
