//! Stream sockets, over TCP or by a file's name, and the look-up of a host's name.
//!
//! Nothing here blocks but for a time that the caller gives, and no transfer raises a signal. A platform supplies the
//! transfers, the wait, the standard streams as sockets, and the passing of sockets between processes.

cfg_select! {
    unix => {
        mod unix;
        use unix as platform;
    }
    windows => {
        mod windows;
        use windows as platform;
    }
}

mod terms;

use std::io;
use std::net::{Ipv4Addr, Ipv6Addr, SocketAddr, ToSocketAddrs};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use socket2::{Domain, SockAddr, Type};

pub use platform::host_name;
pub use terms::{Address, MOST_PASSED, Ready, Setting};

use super::files::File;
use super::threads;

impl Address {
    fn to_system(&self) -> io::Result<SockAddr> {
        match self {
            Address::Internet(address) => Ok((*address).into()),
            Address::Local(path) => SockAddr::unix(path),
        }
    }

    fn from_system(address: &SockAddr) -> Option<Address> {
        match address.as_socket() {
            Some(address) => Some(Address::Internet(address)),
            None => platform::path_of(address).map(Address::Local),
        }
    }

    /// False for a path that is too long for a socket.
    pub fn is_usable(&self) -> bool {
        self.to_system().is_ok()
    }
}

/// No other program has it, unless it is given to that.
pub struct Socket(socket2::Socket);

impl Socket {
    fn new(address: &SockAddr) -> io::Result<Socket> {
        let socket = socket2::Socket::new(address.domain(), Type::STREAM, None)?;
        socket.set_nonblocking(true)?;
        Ok(Socket(socket))
    }

    /// Takes an address, at which it can then [`Socket::listen`]. For a local one this makes the file.
    pub fn bind(address: &Address) -> io::Result<Socket> {
        let address = address.to_system()?;
        let socket = Socket::new(&address)?;
        if address.domain() == Domain::IPV6 {
            socket.0.set_only_v6(false)?;
        }
        if address.domain() != Domain::UNIX {
            platform::allow_restart(&socket.0)?;
        }
        socket.0.bind(&address)?;
        Ok(socket)
    }

    /// Takes a port at every address of the machine: those of IPv6 too, if it has that.
    pub fn bind_everywhere(port: u16) -> io::Result<Socket> {
        match Socket::bind(&Address::Internet((Ipv6Addr::UNSPECIFIED, port).into())) {
            Err(error) if error.kind() != io::ErrorKind::AddrInUse => {
                Socket::bind(&Address::Internet((Ipv4Addr::UNSPECIFIED, port).into()))
            }
            bound => bound,
        }
    }

    /// Starts to listen, or changes how many connections may wait to be accepted.
    pub fn listen(&self, queue: i32) -> io::Result<()> {
        self.0.listen(queue)
    }

    pub fn is_listening(&self) -> bool {
        platform::is_listening(&self.0)
    }

    /// A connection that is waiting, if there is one.
    pub fn accept(&self) -> io::Result<Option<Socket>> {
        use io::ErrorKind::{ConnectionAborted, Interrupted, WouldBlock};
        match self.0.accept() {
            Ok((socket, _)) => socket.set_nonblocking(false).map(|()| Some(Socket(socket))),
            Err(error) if matches!(error.kind(), ConnectionAborted | Interrupted | WouldBlock) => Ok(None),
            Err(error) => Err(error),
        }
    }

    /// Starts to connect. Once it can be written, [`Socket::finish_connecting`] tells how that went.
    pub fn start_connecting(address: &Address) -> io::Result<Socket> {
        let address = address.to_system()?;
        let socket = Socket::new(&address)?;
        match socket.0.connect(&address) {
            Err(error) if !platform::is_under_way(&error) => Err(error),
            _ => Ok(socket),
        }
    }

    pub fn finish_connecting(&self) -> io::Result<()> {
        match self.0.take_error()? {
            Some(error) => Err(error),
            // A program that is given the socket as a standard stream expects that to block.
            None => self.0.set_nonblocking(false),
        }
    }

    /// Standard input, if that is a stream socket.
    pub fn standard_input() -> Option<Socket> {
        platform::standard_input().map(Socket)
    }

    pub fn is_standard_output(&self) -> bool {
        platform::is_standard_output(&self.0)
    }

    /// A second handle, to be a standard stream of another program.
    pub fn to_file(&self) -> io::Result<File> {
        self.0.try_clone().map(platform::into_file)
    }

    /// Gives zero at the end. The error is of the kind `WouldBlock` if nothing has come.
    pub fn receive(&self, buffer: &mut [u8]) -> io::Result<usize> {
        platform::receive(&self.0, buffer)
    }

    /// The same on a local connection, adding any sockets that came with the bytes.
    pub fn receive_with(&self, buffer: &mut [u8], sockets: &mut Vec<Socket>) -> io::Result<usize> {
        platform::receive_with(&self.0, buffer, sockets)
    }

    /// Sends what there is room for. The error is of the kind `WouldBlock` if there is none.
    ///
    /// On a local connection, copies of `sockets` go with the first byte.
    pub fn send_with(&self, bytes: &[u8], sockets: &[&Socket]) -> io::Result<usize> {
        platform::send_with(&self.0, bytes, sockets)
    }

    pub fn own_address(&self) -> Option<Address> {
        Address::from_system(&self.0.local_addr().ok()?)
    }

    pub fn peer_address(&self) -> Option<Address> {
        Address::from_system(&self.0.peer_addr().ok()?)
    }

    /// The id of the process at the other end of a local connection.
    pub fn peer_process(&self) -> io::Result<i64> {
        platform::peer_process(&self.0)
    }

    /// What the system knows it by.
    pub fn number(&self) -> i64 {
        platform::number(&self.0)
    }

    pub fn get(&self, setting: Setting) -> io::Result<u32> {
        Ok(match setting {
            Setting::KeepAlive => self.0.keepalive()?.into(),
            Setting::KeepCount | Setting::KeepIdle | Setting::KeepInterval => {
                platform::probe_setting(&self.0, setting)?
            }
            Setting::NoDelay => self.0.tcp_nodelay()?.into(),
            Setting::ReceiveBuffer => self.0.recv_buffer_size()? as u32,
            Setting::SendBuffer => self.0.send_buffer_size()? as u32,
        })
    }

    pub fn set(&self, setting: Setting, value: u32) -> io::Result<()> {
        match setting {
            Setting::KeepAlive => self.0.set_keepalive(value != 0),
            Setting::KeepCount | Setting::KeepIdle | Setting::KeepInterval => {
                platform::tune_probes(&self.0, setting, value)
            }
            Setting::NoDelay => self.0.set_tcp_nodelay(value != 0),
            Setting::ReceiveBuffer => self.0.set_recv_buffer_size(value as usize),
            Setting::SendBuffer => self.0.set_send_buffer_size(value as usize),
        }
    }
}

/// Waits until a socket is ready as asked, for at most `longest`, and tells how each is. It may return early.
pub fn wait(sockets: &[(&Socket, Ready)], longest: Duration) -> io::Result<Vec<Ready>> {
    platform::wait(sockets, longest)
}

/// The search for a host's addresses. The system cannot be asked to give one up, so it has a thread of its own.
pub struct Lookup(Receiver<io::Result<Vec<SocketAddr>>>);

impl Lookup {
    pub fn start(host: &str, port: u16) -> io::Result<Lookup> {
        let (sender, receiver) = mpsc::channel();
        let name = (host.to_owned(), port);
        threads::leave_running("mlite-lookup", move || _ = sender.send(name.to_socket_addrs().map(Vec::from_iter)))?;
        Ok(Lookup(receiver))
    }

    /// The addresses, if they are known within `longest`.
    pub fn wait(&self, longest: Duration) -> io::Result<Option<Vec<SocketAddr>>> {
        match self.0.recv_timeout(longest) {
            Ok(found) => found.map(Some),
            Err(RecvTimeoutError::Timeout) => Ok(None),
            Err(lost) => Err(io::Error::other(lost)),
        }
    }
}
