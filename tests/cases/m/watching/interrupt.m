main set $zinterrupt="write $zininterrupt,"" "",$stack($stack),"" "",$zposition,! set ^b(2)=1 zshow ""S"" if 0"
 set ^a(1)=1 if 1 set sent=$zsigproc($job,10) write "the line goes on",!
 write $test," ",$reference," ",$zininterrupt,!
 set $zinterrupt="bad bad" if $zsigproc($job,10)
 set $etrap="write $piece($zstatus,"","",3),! set $ecode=""""",$zinterrupt="write 1/0" if $zsigproc($job,10)
 set $zinterrupt="zgoto 1:end" if $zsigproc($job,10)
 write "not reached",!
end write $zininterrupt,!
