 do ^nosuch
