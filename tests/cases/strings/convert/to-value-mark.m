 set x="New York#Chicago" CONVERT "#" TO $char(253) IN x write $length(x)," ",$ascii(x,9),!
