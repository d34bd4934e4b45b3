/// A whole number of 64 bits.
Class %Library.BigInt Extends %Integer [ ClientDataType = BIGINT, OdbcType = BIGINT ]
{

Parameter MINVAL = -9223372036854775808;

Parameter MAXVAL = 9223372036854775807;

}
