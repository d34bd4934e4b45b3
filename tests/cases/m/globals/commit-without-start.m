 tcommit
