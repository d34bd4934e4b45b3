//! What CONNECT and LISTEN name: `host:port:TCP`, `port:TCP` or `path:LOCAL`.

use core::net::{IpAddr, SocketAddr};

use bstr::{BStr, ByteSlice};

use crate::device::paths::expand_variables;
use crate::device::scope::Scope;
use crate::device::waiting;
use crate::fault::{Fault, Result, code};
use crate::system::errors::describe;
use crate::system::sockets::{Address, Lookup};

pub enum Target {
    /// A port with no host.
    Port(u16),
    /// The addresses of one host, or one path.
    At(Vec<Address>),
}

fn misspelled(text: &[u8]) -> Fault {
    code::INVPORTSPEC
        .because(format!("{} names no port and protocol", BStr::new(text)))
        .with_hint("write host:port:TCP or path:LOCAL; LISTEN needs no host")
}

pub fn resolve(text: &[u8], needs_host: bool, scope: &Scope) -> Result<Target> {
    let (place, protocol) = text.rsplit_once_str(":").ok_or_else(|| misspelled(text))?;
    if protocol.eq_ignore_ascii_case(b"LOCAL") {
        return local(place, scope);
    }
    if !protocol.eq_ignore_ascii_case(b"TCP") {
        let message = format!("{} is no protocol: there are TCP and LOCAL", BStr::new(protocol));
        return Err(code::PROTNOTSUP.because(message));
    }
    let number = |port: &[u8]| port.to_str().ok()?.trim().parse::<u16>().ok();
    let Some((host, port)) = place.rsplit_once_str(":") else {
        return match number(place) {
            Some(port) if !needs_host => Ok(Target::Port(port)),
            _ => Err(misspelled(text)),
        };
    };
    let Some(port) = number(port) else {
        return Err(code::INVADDRSPEC.because(format!("{} is not the number of a port", BStr::new(port))));
    };
    let host = host.to_str_lossy();
    let addresses = look_up(host.trim_start_matches('[').trim_end_matches(']'), port, scope)?;
    Ok(Target::At(addresses.into_iter().map(Address::Internet).collect()))
}

/// Listening makes a file, and connecting finds one, so both need the permission for files.
fn local(name: &[u8], scope: &Scope) -> Result<Target> {
    scope.host.require_files()?;
    let address = Address::Local(scope.host.resolve(&expand_variables(scope.host, name)));
    if !address.is_usable() {
        return Err(code::ADDRTOOLONG.because(format!("the path of {} is too long for a socket", BStr::new(name))));
    }
    Ok(Target::At(vec![address]))
}

/// As in GT.M, OPEN's timeout does not cut this short. The engine's limits do.
fn look_up(host: &str, port: u16, scope: &Scope) -> Result<Vec<SocketAddr>> {
    if let Ok(address) = host.parse::<IpAddr>() {
        return Ok(vec![(address, port).into()]);
    }
    let failed = |error| code::GETADDRINFO.because(format!("the host {host} was not found: {}", describe(&error)));
    let lookup = Lookup::start(host, port).map_err(failed)?;
    let found = waiting::until(None, scope.meter, |slice| lookup.wait(slice).map_err(failed))?;
    Ok(found.unwrap_or_default())
}
