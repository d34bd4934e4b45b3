#; Limits, and what kind of system this is.
#define MaxCacheInt 9223372036854775807
#define MinCacheInt -9223372036854775808
#define MaxPositiveInt 9223372036854775807
#define MaxLocalLength 3641144
#define IsUnicode ($char(256)'="")
#define isWINDOWS ($zversion(1)=2)
#define isUNIX ($zversion(1)=3)
#define isVMS 0
#define CRLF $char(13,10)
#define oidPrimary(%oid) $listget(%oid,1)
#define oidClassName(%oid) $listget(%oid,2)
#define oidForm(%id,%class) $listbuild(%id,%class)
#define timeUTC $zdatetime($ztimestamp,3,1,3)
#; The first day of the year 1 and the last of 9999, as $HOROLOG counts them.
#define FirstDay -672045
#define LastDay 2980013
