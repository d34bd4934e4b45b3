 for time="8:30AM","8:30 pm","8","12a","12p","0:30 pm","13:00 pm","24:00","1900","830","8:60","8:30:15","noon","12 m","0830 PM","x" write time,"=",$$FUNC^%TI(time),!
 for %TN=0,59,3600,43200,86399 do ^%TO write %TS,!
 do ^%TI write !,%TN,!
