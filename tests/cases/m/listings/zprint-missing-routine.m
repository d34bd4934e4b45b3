 zprint ^nosuch
