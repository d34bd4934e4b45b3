%TO ; Sets %TS to the time of the seconds %TN, or of now, as H:MM AM.
INT ; The same.
 set %TS=$zdate(","_$get(%TN,$piece($horolog,",",2)),"12:60 AM"),%TS=+%TS_$extract(%TS,3,8)
 quit
