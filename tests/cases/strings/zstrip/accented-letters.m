 write "[",$ZSTRIP("Größe 12","*A"),"]",!
