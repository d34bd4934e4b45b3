//! Where things are in LMDB's pages, whose numbers are in this machine's byte order.

pub const WORD: usize = size_of::<usize>();

// Offsets in any page. The body of a leaf or a branch starts with the offsets of its nodes, up to `LOWER`'s value.
pub const FLAGS: usize = WORD + 2;
pub const LOWER: usize = WORD + 4;
pub const BODY: usize = WORD + 8;
pub const IS_BRANCH: u16 = 1;
pub const IS_LEAF: u16 = 2;

// The description of a table.
pub const TABLE_SIZE: usize = 8 + 5 * WORD;
pub const TABLE_ROOT: usize = TABLE_SIZE - WORD;

// Offsets in a node. It starts with its value's length or, in a branch, the low bits of its child's number.
pub const NODE_FLAGS: usize = 4;
pub const KEY_LENGTH: usize = 6;
pub const KEY: usize = 8;
/// After the key comes the number of the page where the value starts, and not the value.
pub const IS_ELSEWHERE: u16 = 1;

#[inline(always)]
fn field<const N: usize>(bytes: &[u8], offset: usize) -> Option<[u8; N]> {
    bytes.get(offset..offset.wrapping_add(N))?.try_into().ok()
}

#[inline(always)]
pub fn short(bytes: &[u8], offset: usize) -> Option<u16> {
    field(bytes, offset).map(u16::from_ne_bytes)
}

#[inline(always)]
pub fn long(bytes: &[u8], offset: usize) -> Option<u32> {
    field(bytes, offset).map(u32::from_ne_bytes)
}

#[inline(always)]
pub fn word(bytes: &[u8], offset: usize) -> Option<u64> {
    field(bytes, offset).map(|word| usize::from_ne_bytes(word) as u64)
}

/// The number of the page that a branch's node leads to.
#[inline(always)]
pub fn child(bytes: &[u8], node: usize) -> Option<u64> {
    Some(u64::from(long(bytes, node)?) | u64::from(short(bytes, node + NODE_FLAGS)?) << 32)
}
