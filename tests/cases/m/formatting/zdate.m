 write $zd(67925)," ",$zd("67925,45296","DAY DD MON YEAR 24:60:SS")," ",$zd("1,45296","12:60 AM YY")," ",$zd(60000,"MON","a,b,c,d,e,f,g,h,i,j,k,l"),!
