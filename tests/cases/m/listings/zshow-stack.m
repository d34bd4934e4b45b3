top do a quit
a new $etrap set $etrap="do b set $ecode=""""" write bad
b set code="zshow ""SS""" xecute code quit
