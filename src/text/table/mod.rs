//! Replacing and deleting bytes by table, with the widest vectors that the processor has.
#![allow(unsafe_code)]

#[cfg(target_arch = "aarch64")]
mod neon;
#[cfg(target_arch = "x86_64")]
mod x86;

#[derive(Clone)]
pub struct ByteTable {
    replacements: [u8; 256],
    /// 0xff for a byte that is deleted, and otherwise zero.
    deletions: [u8; 256],
    /// A bit for each row of 16 bytes in which any is replaced or deleted.
    rows: u16,
    deletes: bool,
}

impl ByteTable {
    pub fn new(mut fate: impl FnMut(u8) -> Option<u8>) -> ByteTable {
        let mut table = ByteTable { replacements: [0; 256], deletions: [0; 256], rows: 0, deletes: false };
        for byte in 0..=u8::MAX {
            let fate = fate(byte);
            table.replacements[usize::from(byte)] = fate.unwrap_or(byte);
            table.deletions[usize::from(byte)] = if fate.is_some() { 0 } else { 0xff };
            table.rows |= u16::from(fate != Some(byte)) << (byte >> 4);
            table.deletes |= fate.is_none();
        }
        table
    }

    #[inline(always)]
    pub fn fate(&self, byte: u8) -> Option<u8> {
        (self.deletions[usize::from(byte)] == 0).then_some(self.replacements[usize::from(byte)])
    }

    /// Writes the result at the start of `output`, which is no shorter than `input`, and returns its length.
    #[inline]
    pub fn apply(&self, input: &[u8], output: &mut [u8]) -> usize {
        self.run(input, None, output)
    }

    /// The same, but a byte is deleted only where it repeats the one before.
    pub fn squeeze(&self, input: &[u8], output: &mut [u8]) -> usize {
        let Some((&first, rest)) = input.split_first() else { return 0 };
        output[0] = first;
        1 + self.run(rest, Some(&input[..rest.len()]), &mut output[1..])
    }

    /// Applies the table to the ASCII at the start of `input` if there is enough to be worth it, and gives its length.
    #[inline]
    pub fn append_ascii(&self, input: &[u8], output: &mut Vec<u8>) -> usize {
        if !input.first_chunk::<16>().is_some_and(|start| start.is_ascii()) {
            return 0;
        }
        let (run, start) = (bstr::ByteSlice::find_non_ascii_byte(input).unwrap_or(input.len()), output.len());
        output.resize(start + run, 0);
        let length = self.apply(&input[..run], &mut output[start..]);
        output.truncate(start + length);
        run
    }

    /// With `before`, a byte is deleted only if it equals the one at its offset there.
    #[inline]
    fn run(&self, input: &[u8], before: Option<&[u8]>, output: &mut [u8]) -> usize {
        assert!(output.len() >= input.len());
        #[cfg(target_arch = "x86_64")]
        {
            if x86::has_avx512() {
                // SAFETY: the processor has the instructions, and the output has room for the input.
                return unsafe { x86::with_avx512(self, input, before, output) };
            }
            if input.len() >= 32 && x86::has_avx2() {
                // SAFETY: as above.
                return unsafe { x86::with_avx2(self, input, before, output) };
            }
        }
        #[cfg(target_arch = "aarch64")]
        if input.len() >= 16 {
            // SAFETY: every ARM of 64 bits has NEON.
            return unsafe { neon::run(self, input, before, output) };
        }
        self.run_scalar(input, before, output)
    }

    fn run_scalar(&self, input: &[u8], before: Option<&[u8]>, output: &mut [u8]) -> usize {
        if !self.deletes {
            for (result, &byte) in output.iter_mut().zip(input) {
                *result = self.replacements[usize::from(byte)];
            }
            return input.len();
        }
        let mut length = 0;
        let Some(before) = before else {
            for &byte in input {
                output[length] = self.replacements[usize::from(byte)];
                length += usize::from(!self.deletions[usize::from(byte)] & 1);
            }
            return length;
        };
        for (&byte, &other) in input.iter().zip(before) {
            output[length] = self.replacements[usize::from(byte)];
            length += usize::from((self.deletions[usize::from(byte)] == 0) | (byte != other));
        }
        length
    }
}

/// For each set of eight bits, the positions of those that are set.
#[cfg(any(target_arch = "aarch64", target_arch = "x86_64"))]
static GATHER: [u64; 256] = {
    let (mut table, mut bits) = ([0; 256], 1usize);
    while bits < 256 {
        table[bits] = table[bits & (bits - 1)] << 8 | bits.trailing_zeros() as u64;
        bits += 1;
    }
    table
};

#[cfg(test)]
mod tests {
    use super::*;

    type Kernel = fn(&ByteTable, &[u8], Option<&[u8]>, &mut [u8]) -> usize;

    #[test]
    fn every_kernel_agrees_with_its_scalar_twin() {
        let mut kernels: Vec<Kernel> = vec![ByteTable::run];
        #[cfg(target_arch = "x86_64")]
        if x86::has_avx2() {
            // SAFETY: the processor has the instructions, and each output below is as long as its input.
            kernels.push(|table, input, before, output| unsafe { x86::with_avx2(table, input, before, output) });
        }
        #[cfg(target_arch = "aarch64")]
        // SAFETY: every ARM of 64 bits has NEON.
        kernels.push(|table, input, before, output| unsafe { neon::run(table, input, before, output) });
        let mut random = fastrand::Rng::with_seed(4);
        for _ in 0..500 {
            let (rarity, deletes) = ([2, 20, 200][random.usize(..3)], random.bool());
            let highest = [127, 255][random.usize(..2)];
            let table = ByteTable::new(|byte| match random.usize(..rarity * 2) {
                _ if byte > highest => Some(byte),
                0 if deletes => None,
                1 => Some(random.u8(..)),
                _ => Some(byte),
            });
            let input: Vec<u8> = (0..random.usize(..300)).map(|_| random.u8(..)).collect();
            let before = random.bool().then(|| input.iter().map(|byte| byte ^ random.u8(..2)).collect::<Vec<_>>());
            let run = |kernel: Kernel| {
                let mut output = vec![0; input.len()];
                let length = kernel(&table, &input, before.as_deref(), &mut output);
                output[..length].to_vec()
            };
            assert!(kernels.iter().all(|&kernel| run(kernel) == run(ByteTable::run_scalar)));
        }
    }
}
