//! This stands in the place of `mod.rs`. No socket can be made, so there is nothing to call the methods on.

mod terms;

use std::convert::Infallible;
use std::io;
use std::net::SocketAddr;
use std::time::Duration;

pub use terms::{Address, MOST_PASSED, Ready, Setting};

use super::files::File;
use super::host::lacking;

impl Address {
    pub fn is_usable(&self) -> bool {
        false
    }
}

pub struct Socket(Infallible);

impl Socket {
    pub fn bind(_address: &Address) -> io::Result<Socket> {
        Err(lacking("sockets"))
    }

    pub fn bind_everywhere(_port: u16) -> io::Result<Socket> {
        Err(lacking("sockets"))
    }

    pub fn listen(&self, _queue: i32) -> io::Result<()> {
        match self.0 {}
    }

    pub fn is_listening(&self) -> bool {
        match self.0 {}
    }

    pub fn accept(&self) -> io::Result<Option<Socket>> {
        match self.0 {}
    }

    pub fn start_connecting(_address: &Address) -> io::Result<Socket> {
        Err(lacking("sockets"))
    }

    pub fn finish_connecting(&self) -> io::Result<()> {
        match self.0 {}
    }

    pub fn standard_input() -> Option<Socket> {
        None
    }

    pub fn is_standard_output(&self) -> bool {
        match self.0 {}
    }

    pub fn to_file(&self) -> io::Result<File> {
        match self.0 {}
    }

    pub fn receive(&self, _buffer: &mut [u8]) -> io::Result<usize> {
        match self.0 {}
    }

    pub fn receive_with(&self, _buffer: &mut [u8], _sockets: &mut Vec<Socket>) -> io::Result<usize> {
        match self.0 {}
    }

    pub fn send_with(&self, _bytes: &[u8], _sockets: &[&Socket]) -> io::Result<usize> {
        match self.0 {}
    }

    pub fn own_address(&self) -> Option<Address> {
        match self.0 {}
    }

    pub fn peer_address(&self) -> Option<Address> {
        match self.0 {}
    }

    pub fn peer_process(&self) -> io::Result<i64> {
        match self.0 {}
    }

    pub fn number(&self) -> i64 {
        match self.0 {}
    }

    pub fn get(&self, _setting: Setting) -> io::Result<u32> {
        match self.0 {}
    }

    pub fn set(&self, _setting: Setting, _value: u32) -> io::Result<()> {
        match self.0 {}
    }
}

pub fn wait(_sockets: &[(&Socket, Ready)], _longest: Duration) -> io::Result<Vec<Ready>> {
    Err(lacking("sockets"))
}

pub struct Lookup(Infallible);

impl Lookup {
    pub fn start(_host: &str, _port: u16) -> io::Result<Lookup> {
        Err(lacking("sockets"))
    }

    pub fn wait(&self, _longest: Duration) -> io::Result<Option<Vec<SocketAddr>>> {
        match self.0 {}
    }
}

pub fn host_name() -> Vec<u8> {
    b"localhost".to_vec()
}
