#[cfg_attr(target_os = "linux", path = "linux.rs")]
#[cfg_attr(target_os = "macos", path = "macos.rs")]
mod kernel;

use std::io::{self, IoSlice, IoSliceMut};
use std::mem::MaybeUninit;
use std::os::fd::{AsFd, AsRawFd, BorrowedFd, OwnedFd};
use std::path::PathBuf;
use std::time::Duration;

pub use kernel::{is_listening, peer_process};
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::fs::fstat;
use rustix::io::Errno;
use rustix::net::{
    self, RecvAncillaryBuffer, RecvAncillaryMessage, RecvFlags, SendAncillaryBuffer, SendAncillaryMessage, SocketType,
    sockopt,
};
use rustix::stdio::{stdin, stdout};
use socket2::{SockAddr, Socket};

use super::{MOST_PASSED, Ready, Setting};
use crate::system::files::File;

const PASSING_ROOM: usize = rustix::cmsg_space!(ScmRights(MOST_PASSED));

pub fn path_of(address: &SockAddr) -> Option<PathBuf> {
    address.is_unix().then(|| address.as_pathname().map(PathBuf::from).unwrap_or_default())
}

/// Lets a port be taken while connections of its last listener linger.
pub fn allow_restart(socket: &Socket) -> io::Result<()> {
    socket.set_reuse_address(true)
}

/// One of the three numbers of keep-alive.
pub fn probe_setting(socket: &Socket, setting: Setting) -> io::Result<u32> {
    Ok(match setting {
        Setting::KeepIdle => socket.tcp_keepalive_time()?.as_secs() as u32,
        Setting::KeepInterval => socket.tcp_keepalive_interval()?.as_secs() as u32,
        _ => socket.tcp_keepalive_retries()?,
    })
}

/// Leaves the probes on or off, as they were.
pub fn tune_probes(socket: &Socket, setting: Setting, value: u32) -> io::Result<()> {
    let seconds = Duration::from_secs(value.into());
    let probes = match setting {
        Setting::KeepIdle => socket2::TcpKeepalive::new().with_time(seconds),
        Setting::KeepInterval => socket2::TcpKeepalive::new().with_interval(seconds),
        _ => socket2::TcpKeepalive::new().with_retries(value),
    };
    let was_on = socket.keepalive()?;
    let tuned = socket.set_tcp_keepalive(&probes);
    socket.set_keepalive(was_on)?;
    tuned
}

pub fn is_under_way(error: &io::Error) -> bool {
    Errno::from_io_error(error) == Some(Errno::INPROGRESS)
}

fn is_stream(descriptor: BorrowedFd) -> bool {
    sockopt::socket_type(descriptor) == Ok(SocketType::STREAM)
}

pub fn standard_input() -> Option<Socket> {
    if !is_stream(stdin()) {
        return None;
    }
    stdin().try_clone_to_owned().ok().map(Socket::from)
}

pub fn is_standard_output(socket: &Socket) -> bool {
    match (fstat(socket), fstat(stdout())) {
        (Ok(own), Ok(output)) => own.st_dev == output.st_dev && own.st_ino == output.st_ino,
        _ => false,
    }
}

pub fn into_file(socket: Socket) -> File {
    File(OwnedFd::from(socket).into())
}

pub fn number(socket: &Socket) -> i64 {
    socket.as_raw_fd().into()
}

pub fn receive(socket: &Socket, buffer: &mut [u8]) -> io::Result<usize> {
    Ok(net::recv(socket, buffer, RecvFlags::DONTWAIT)?.0)
}

pub fn receive_with(socket: &Socket, buffer: &mut [u8], sockets: &mut Vec<super::Socket>) -> io::Result<usize> {
    let mut room = [MaybeUninit::uninit(); PASSING_ROOM];
    let mut passed = RecvAncillaryBuffer::new(&mut room);
    let flags = RecvFlags::DONTWAIT | kernel::KEEP_PASSED;
    let received = net::recvmsg(socket, &mut [IoSliceMut::new(buffer)], &mut passed, flags)?;
    for message in passed.drain() {
        let RecvAncillaryMessage::ScmRights(descriptors) = message else { continue };
        // The other end could send any open file.
        for descriptor in descriptors.filter(|descriptor| is_stream(descriptor.as_fd())) {
            kernel::keep_passed(&descriptor)?;
            sockets.push(super::Socket(descriptor.into()));
        }
    }
    Ok(received.bytes)
}

pub fn send_with(socket: &Socket, bytes: &[u8], sockets: &[&super::Socket]) -> io::Result<usize> {
    if sockets.is_empty() {
        return kernel::send_at_once(socket, |flags| net::send(socket, bytes, flags));
    }
    let descriptors: Vec<_> = sockets.iter().map(|socket| socket.0.as_fd()).collect();
    let mut room = [MaybeUninit::uninit(); PASSING_ROOM];
    let mut passed = SendAncillaryBuffer::new(&mut room);
    if !passed.push(SendAncillaryMessage::ScmRights(&descriptors)) {
        return Err(Errno::TOOMANYREFS.into());
    }
    kernel::send_at_once(socket, |flags| net::sendmsg(socket, &[IoSlice::new(bytes)], &mut passed, flags))
}

pub fn wait(sockets: &[(&super::Socket, Ready)], longest: Duration) -> io::Result<Vec<Ready>> {
    let mut watched = Vec::new();
    // A socket that has failed would end the wait even if nothing were asked of it.
    for (socket, wanted) in sockets.iter().filter(|(_, wanted)| wanted.is_any()) {
        let mut events = PollFlags::empty();
        events.set(PollFlags::IN, wanted.to_read);
        events.set(PollFlags::OUT, wanted.to_write);
        watched.push(PollFd::new(&socket.0, events));
    }
    match poll(&mut watched, Timespec::try_from(longest).ok().as_ref()) {
        Ok(_) | Err(Errno::INTR) => {}
        Err(error) => return Err(error.into()),
    }
    let mut events = watched.iter().map(PollFd::revents);
    let mut states = Vec::new();
    for (_, wanted) in sockets {
        let happened = if wanted.is_any() { events.next() } else { None }.unwrap_or(PollFlags::empty());
        states.push(Ready {
            to_read: wanted.to_read && !happened.difference(PollFlags::OUT).is_empty(),
            to_write: wanted.to_write && !happened.difference(PollFlags::IN).is_empty(),
        });
    }
    Ok(states)
}

/// The name that this machine gives itself.
pub fn host_name() -> Vec<u8> {
    rustix::system::uname().nodename().to_bytes().to_vec()
}
