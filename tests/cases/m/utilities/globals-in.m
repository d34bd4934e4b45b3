 open "a.zwr":newversion use "a.zwr" write "label UTF-8",!,"date ZWR",!,"^a=1",!,"^a(1,""x="")=""é""_$C(9)",!,"^b(-.5)=""""",!!! close "a.zwr"
 open "a.go":newversion use "a.go" write "label",!,"date",!,"^c",!,"x=""y",!,"^c(1)",!!,"^d(2)",!,2,!,"**",!,"**",! close "a.go"
 do ^%GI,^%GI write ! zwrite ^a,^b,^c,^d
