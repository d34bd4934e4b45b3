 write "[",$TRANSLATE("ééaéé","é","名","L"),"]",!
