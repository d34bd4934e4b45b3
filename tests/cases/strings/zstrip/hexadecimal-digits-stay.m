 write "[",$ZSTRIP("123$ GYJF870B-QD  @#%+","*E'N",,"ABCDEF"),"]",!
