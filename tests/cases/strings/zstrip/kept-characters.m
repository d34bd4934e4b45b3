 write "[",$ZSTRIP("Mr M m","*WA",,"M"),"]",!
