 set two=2 write two**10," ",two**-2," ",two**.5," ",-two**3," ",10**two**two," ",0**0," ",1.1**100,!
