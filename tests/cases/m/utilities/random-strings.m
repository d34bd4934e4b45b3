 write $$^%RANDSTR()?8AN,$$^%RANDSTR(3,"65,33"),$$^%RANDSTR(3,"65,33","P"),$$^%RANDSTR(2,,,"z"),!
 set alphabet="" write $translate($$^%RANDSTR(40,"48:2:57",,.alphabet),"02468")="",alphabet,!
