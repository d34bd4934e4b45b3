 write "[",$ZSTRIP("xXx-Aa BXXbx Cxc Dd xxEeX^XXx","*E'L","x"),"]",!
