 write ^none(1)
