 for i=1:1:5 set a(i)=i,a(i,"x")="v"_i
 zwrite a(2:3) write "-",! zwrite a(4,*) write "-",! zwrite a(:2,?1L) write "-",! set ab=1,B=2 zwrite ?2L
