//! The world outside the engine: terminal, files, pipes, sockets and processes, behind the host's permission.
//!
//! [`Devices`] is the table of open devices. A [`Device`] has buffers, `$X` and `$Y`, and settings, over a channel that
//! carries its bytes. Each kind of device has a file that opens and closes it, and `open` chooses among them.

mod channel;
mod configure;
mod faults;
mod fifo;
mod file;
mod host;
pub mod job;
mod keys;
mod network;
mod open;
mod parameter;
mod passage;
pub mod paths;
mod pipe;
pub mod process;
mod read;
mod receive;
mod record;
mod scope;
mod screen;
mod settings;
mod socket;
mod stream;
mod table;
mod terminal;
mod waiting;

pub use channel::{Input, OUTPUTCLOSED, Output};
pub use faults::{is_system as is_system_fault, system_fault};
pub use host::{Host, Permissions};
pub use network::Control;
pub use parameter::{Command, Parameter, keyword_parameter, parameter};
pub use passage::Passage;
pub use read::Reading;
pub use scope::Scope;
pub use stream::Device;
pub use table::{Devices, Variable};
