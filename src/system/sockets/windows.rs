//! Winsock has no transfer that does not wait, so a socket is set not to, until it is given to another program.
#![allow(unsafe_code)]

use std::io::{self, Read};
use std::os::windows::io::{AsRawHandle, AsRawSocket, BorrowedSocket, FromRawHandle, IntoRawSocket, RawHandle};
use std::path::PathBuf;
use std::ptr::{null, null_mut};
use std::time::Duration;

use socket2::{SockAddr, Socket, Type};
use windows_sys::Win32::Networking::WinSock::{
    IPPROTO_TCP, POLLRDNORM, POLLWRNORM, SO_ACCEPTCONN, SOCKADDR_UN, SOCKET, SOL_SOCKET, TCP_KEEPCNT, TCP_KEEPIDLE,
    TCP_KEEPINTVL, WSAIoctl, WSAPOLLFD, WSAPoll, getsockopt, setsockopt,
};
use windows_sys::Win32::Storage::FileSystem::{FILE_TYPE_PIPE, GetFileType};
use windows_sys::Win32::System::Pipes::GetNamedPipeInfo;
use windows_sys::Win32::System::SystemInformation::{ComputerNameDnsHostname, GetComputerNameExW};

use super::{Ready, Setting};
use crate::system::files::File;
use crate::system::paths;
use crate::system::win32::{lacking, milliseconds};

const SIO_AF_UNIX_GETPEERPID: u32 = 0x5800_0100;

fn raw(socket: &Socket) -> SOCKET {
    socket.as_raw_socket() as SOCKET
}

fn check(status: i32) -> io::Result<()> {
    if status < 0 { Err(io::Error::last_os_error()) } else { Ok(()) }
}

fn option(socket: &Socket, level: i32, name: i32) -> io::Result<u32> {
    let (mut value, mut size) = (0_u32, 4);
    // SAFETY: the call is told how much room it has.
    check(unsafe { getsockopt(raw(socket), level, name, (&raw mut value).cast(), &mut size) })?;
    Ok(value)
}

fn probe_option(setting: Setting) -> i32 {
    match setting {
        Setting::KeepIdle => TCP_KEEPIDLE,
        Setting::KeepInterval => TCP_KEEPINTVL,
        _ => TCP_KEEPCNT,
    }
}

/// One of the three numbers of keep-alive. socket2 cannot read them here, and sets them only all together.
pub fn probe_setting(socket: &Socket, setting: Setting) -> io::Result<u32> {
    option(socket, IPPROTO_TCP, probe_option(setting))
}

pub fn tune_probes(socket: &Socket, setting: Setting, value: u32) -> io::Result<()> {
    // SAFETY: the value has four bytes.
    check(unsafe { setsockopt(raw(socket), IPPROTO_TCP, probe_option(setting), (&raw const value).cast(), 4) })
}

pub fn path_of(address: &SockAddr) -> Option<PathBuf> {
    if !address.is_unix() {
        return None;
    }
    // SAFETY: the address is of this family, and its storage was zeroed and has room for any.
    let name = unsafe { (*address.as_ptr().cast::<SOCKADDR_UN>()).sun_path };
    let bytes: Vec<u8> = name.iter().map(|&byte| byte as u8).take_while(|&byte| byte != 0).collect();
    Some(paths::from_bytes(&bytes))
}

/// Lingering connections never keep a port here, and the option of that name would let another listener steal it.
pub fn allow_restart(_: &Socket) -> io::Result<()> {
    Ok(())
}

pub fn is_listening(socket: &Socket) -> bool {
    option(socket, SOL_SOCKET, SO_ACCEPTCONN).is_ok_and(|value| value != 0)
}

pub fn is_under_way(error: &io::Error) -> bool {
    error.kind() == io::ErrorKind::WouldBlock
}

/// A copy of a standard stream, if that is a stream socket.
fn socket_at(handle: RawHandle) -> Option<Socket> {
    // A socket passes for a pipe, but knows nothing of pipes. Asking this first saves most runs from starting Winsock.
    // SAFETY: both calls refuse what is no handle, and nothing is asked to be filled.
    let may_be_socket = unsafe {
        GetFileType(handle) == FILE_TYPE_PIPE
            && GetNamedPipeInfo(handle, null_mut(), null_mut(), null_mut(), null_mut()) == 0
    };
    if !may_be_socket {
        return None;
    }
    // The first socket starts Winsock.
    Socket::new(socket2::Domain::IPV4, Type::STREAM, None).ok()?;
    // SAFETY: the handle stays open, and Winsock refuses one that is no socket.
    let socket = Socket::from(unsafe { BorrowedSocket::borrow_raw(handle.addr() as _) }.try_clone_to_owned().ok()?);
    (socket.r#type().ok()? == Type::STREAM).then_some(socket)
}

pub fn standard_input() -> Option<Socket> {
    socket_at(io::stdin().as_raw_handle())
}

pub fn is_standard_output(socket: &Socket) -> bool {
    let ends = |socket: &Socket| (socket.local_addr().ok(), socket.peer_addr().ok());
    socket_at(io::stdout().as_raw_handle()).is_some_and(|output| ends(&output) == ends(socket))
}

pub fn into_file(socket: Socket) -> File {
    let _ = socket.set_nonblocking(false);
    // SAFETY: a socket is a handle, and this one has no other owner.
    File(unsafe { std::fs::File::from_raw_handle(socket.into_raw_socket() as RawHandle) })
}

pub fn number(socket: &Socket) -> i64 {
    raw(socket) as i64
}

pub fn peer_process(socket: &Socket) -> io::Result<i64> {
    let (mut id, mut size) = (0_u32, 0);
    let room = (&raw mut id).cast();
    // SAFETY: the call is told how much room it has, and ends before it returns.
    check(unsafe { WSAIoctl(raw(socket), SIO_AF_UNIX_GETPEERPID, null(), 0, room, 4, &mut size, null_mut(), None) })?;
    Ok(id.into())
}

pub fn receive(mut socket: &Socket, buffer: &mut [u8]) -> io::Result<usize> {
    socket.set_nonblocking(true)?;
    socket.read(buffer)
}

/// None ever come.
pub fn receive_with(socket: &Socket, buffer: &mut [u8], _: &mut Vec<super::Socket>) -> io::Result<usize> {
    receive(socket, buffer)
}

pub fn send_with(socket: &Socket, bytes: &[u8], sockets: &[&super::Socket]) -> io::Result<usize> {
    if !sockets.is_empty() {
        return Err(lacking("passing of sockets over a connection"));
    }
    socket.set_nonblocking(true)?;
    socket.send(bytes)
}

pub fn wait(sockets: &[(&super::Socket, Ready)], longest: Duration) -> io::Result<Vec<Ready>> {
    let mut watched = Vec::new();
    for (socket, wanted) in sockets.iter().filter(|(_, wanted)| wanted.is_any()) {
        let events = if wanted.to_read { POLLRDNORM } else { 0 } | if wanted.to_write { POLLWRNORM } else { 0 };
        watched.push(WSAPOLLFD { fd: raw(&socket.0), events, revents: 0 });
    }
    if watched.is_empty() {
        std::thread::sleep(longest);
    } else {
        // SAFETY: there are so many, and their sockets are open.
        check(unsafe { WSAPoll(watched.as_mut_ptr(), watched.len() as u32, milliseconds(longest) as i32) })?;
    }
    let mut states = vec![Ready::default(); sockets.len()];
    let asked = sockets.iter().map(|(_, wanted)| wanted).zip(&mut states).filter(|(wanted, _)| wanted.is_any());
    for ((wanted, state), polled) in asked.zip(watched) {
        state.to_read = wanted.to_read && polled.revents & !POLLWRNORM != 0;
        state.to_write = wanted.to_write && polled.revents & !POLLRDNORM != 0;
    }
    Ok(states)
}

/// The name that this machine gives itself.
pub fn host_name() -> Vec<u8> {
    let (mut name, mut length) = ([0; 256], 256);
    // SAFETY: the call is told how much room it has.
    let is_known = unsafe { GetComputerNameExW(ComputerNameDnsHostname, name.as_mut_ptr(), &mut length) } != 0;
    if is_known { String::from_utf16_lossy(&name[..length as usize]).into() } else { Vec::new() }
}
