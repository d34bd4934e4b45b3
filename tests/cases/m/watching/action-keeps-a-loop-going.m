 set step=2,limit=5 zbreak inner:"set n=$$twice(7)+1"
 for i=1:step:limit do
inner . write i+$$twice(i)," ",n,!
 quit
twice(x) quit x*2
