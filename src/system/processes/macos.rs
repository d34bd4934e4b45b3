#![allow(unsafe_code)]

use std::mem::MaybeUninit;

use nix::libc;

const WITH_ZOMBIES: u64 = 1;

/// The short form of a process's description is open to every user.
pub fn is_zombie(id: i32) -> bool {
    let mut about = MaybeUninit::<libc::proc_bsdshortinfo>::uninit();
    let size = size_of_val(&about) as i32;
    // SAFETY: the buffer is of this size, and is read only if the call has filled it.
    unsafe {
        let filled =
            libc::proc_pidinfo(id, libc::PROC_PIDT_SHORTBSDINFO, WITH_ZOMBIES, about.as_mut_ptr().cast(), size);
        filled == size && about.assume_init().pbsi_status == libc::SZOMB
    }
}
