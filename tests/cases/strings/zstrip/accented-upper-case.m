 write "[",$ZSTRIP("ÉéZz","*U"),"]",!
