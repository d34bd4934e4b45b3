 write "[",$ZSTRIP("xxxxx00xx0111xxx01x0000xxxxx","<=>","x"),"]",!
