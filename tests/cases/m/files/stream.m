 set f="t.txt" open f:(newversion:stream:nowrap) use f write $j("",40000),! close f zsystem "wc -lc <t.txt"
