//! Values and names as ZWRITE and `$NAME` write them, and read back.
