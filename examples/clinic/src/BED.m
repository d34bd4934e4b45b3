BED ; The beds of a ward, in ^BED(number).
 quit
 ;
admit(name) ; Gives a patient the first free bed, and returns its number.
 new number
 for number=1:1 quit:'$data(^BED(number))
 set ^BED(number)=name
 quit number
 ;
discharge(number) ;
 kill ^BED(number)
 quit
