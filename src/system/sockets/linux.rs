use std::io;
use std::os::fd::OwnedFd;

use rustix::net::{RecvFlags, SendFlags, sockopt};
use socket2::Socket;

/// Keeps the sockets that arrive from other programs.
pub const KEEP_PASSED: RecvFlags = RecvFlags::CMSG_CLOEXEC;

/// The flag has seen to it.
pub fn keep_passed(_: &OwnedFd) -> io::Result<()> {
    Ok(())
}

pub fn is_listening(socket: &Socket) -> bool {
    sockopt::socket_acceptconn(socket).unwrap_or(false)
}

pub fn peer_process(socket: &Socket) -> io::Result<i64> {
    Ok(sockopt::socket_peercred(socket)?.pid.as_raw_pid().into())
}

pub fn send_at_once(_: &Socket, send: impl FnOnce(SendFlags) -> rustix::io::Result<usize>) -> io::Result<usize> {
    Ok(send(SendFlags::DONTWAIT | SendFlags::NOSIGNAL)?)
}
