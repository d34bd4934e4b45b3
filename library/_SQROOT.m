%SQROOT ; Sets %Y to the square root of %X.
 set %Y=$$FUNC(%X)
 quit
INT ; Asks for numbers and writes their roots, until an answer is no number.
 new number
 for  write ! set number=$$ask^%mliteDialogue("The square root of: ") quit:number'?.1"-".N.1".".N!(number="")  do
 . write ?36,"is: ",$$FUNC(number),!
 quit
FUNC(number) ; The same as a function. The root of a negative number has an i before it.
 quit $select(number<0:"i"_(-number**.5),1:number**.5)
