%EXP ; Raises %I to the power %J.
 set %I=$$FUNC(%I,%J)
 quit
INT ; Asks for both, and writes the result.
 new number,power
 read !,"Power:  ",power,!,"Number: ",number
 write !,number," raised to ",power," is ",$$FUNC(number,power),!
 quit
FUNC(number,power) ; The same as a function, which gives "" where the result is not real.
 quit:(number<0)&(power#1) ""
 quit number**power
