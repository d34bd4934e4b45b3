#![allow(unsafe_code)]

use std::io;
use std::os::fd::{AsRawFd, OwnedFd};

use nix::errno::Errno;
use nix::libc;
use rustix::io::{FdFlags, fcntl_setfd};
use rustix::net::{RecvFlags, SendFlags};
use socket2::Socket;

/// No flag keeps the sockets that arrive from other programs.
pub const KEEP_PASSED: RecvFlags = RecvFlags::empty();

pub fn keep_passed(socket: &OwnedFd) -> io::Result<()> {
    Ok(fcntl_setfd(socket, FdFlags::CLOEXEC)?)
}

/// `SO_ACCEPTCONN` cannot be read. But any other socket of ours has a peer or, with another error, has lost one.
pub fn is_listening(socket: &Socket) -> bool {
    socket.peer_addr().is_err_and(|error| error.kind() == io::ErrorKind::NotConnected)
}

pub fn peer_process(socket: &Socket) -> io::Result<i64> {
    let mut id: libc::pid_t = 0;
    let mut size = size_of_val(&id) as libc::socklen_t;
    // SAFETY: the socket is open, and the buffer is of this size.
    Errno::result(unsafe {
        libc::getsockopt(socket.as_raw_fd(), libc::SOL_LOCAL, libc::LOCAL_PEERPID, (&raw mut id).cast(), &mut size)
    })?;
    Ok(id.into())
}

/// With `MSG_DONTWAIT` a send still waits for room. The socket's own mode is put back, for a program that is given it.
pub fn send_at_once(socket: &Socket, send: impl FnOnce(SendFlags) -> rustix::io::Result<usize>) -> io::Result<usize> {
    let flags = SendFlags::from_bits_retain(libc::MSG_NOSIGNAL as u32);
    if socket.nonblocking()? {
        return Ok(send(flags)?);
    }
    socket.set_nonblocking(true)?;
    let sent = send(flags);
    socket.set_nonblocking(false)?;
    Ok(sent?)
}
