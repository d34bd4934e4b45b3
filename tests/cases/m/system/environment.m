 write $ztrnlnm("PATH")'="",$ztrnlnm("NO_SUCH_VARIABLE")="",$zcmdline="",$zhorolog?1.N1","1.N1","1.N1",".1"-"1.N,$zut>1E15,$zversion["GT.M",+$system,"/\"[$extract($zdirectory,$length($zdirectory)),!
