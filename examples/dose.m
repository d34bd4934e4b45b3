dose ; A dose by weight, with a ceiling: mlite dose.m KILOGRAMS
 new weight set weight=$zcmdline
 if weight'>0 write "Give a weight in kilograms.",! zhalt 2
 write weight," kg: ",$fnumber($$single(weight),",",1)," mg",!
 quit
 ;
single(weight) ; An illustration, and no clinical advice.
 new mg set mg=weight*15
 quit $select(mg>1000:1000,1:mg)
