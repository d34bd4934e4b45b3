//! What passes between JavaScript and WebAssembly. `src/wire.ts` is the other end.
//!
//! An item is a tag of one byte, and then: nothing; a float; a length and so many bytes; or a count and so many items.
//! Lengths and counts have four bytes, and everything is little-endian. Only the package's own code writes items, so a
//! wrong one is a fault in mlite.

const NOTHING: u8 = 0;
const FLOAT: u8 = 1;
const DIGITS: u8 = 2;
const TEXT: u8 = 3;
const BYTES: u8 = 4;
const LIST: u8 = 5;
const OBJECT: u8 = 6;

#[derive(Default)]
pub enum Item {
    #[default]
    Nothing,
    Float(f64),
    /// A decimal number.
    Digits(String),
    Text(String),
    Bytes(Vec<u8>),
    List(Vec<Item>),
    /// The number by which it is held.
    Object(f64),
}

fn take<'a>(input: &mut &'a [u8], length: usize) -> &'a [u8] {
    input.split_off(..length).expect("an item is whole")
}

fn read_length(input: &mut &[u8]) -> usize {
    u32::from_le_bytes(take(input, 4).try_into().expect("that is its size")) as usize
}

fn read_float(input: &mut &[u8]) -> f64 {
    f64::from_le_bytes(take(input, 8).try_into().expect("that is its size"))
}

fn read_bytes(input: &mut &[u8]) -> Vec<u8> {
    let length = read_length(input);
    take(input, length).to_vec()
}

fn read_text(input: &mut &[u8]) -> String {
    String::from_utf8(read_bytes(input)).expect("a text is UTF-8")
}

fn write_float(output: &mut Vec<u8>, tag: u8, float: f64) {
    output.push(tag);
    output.extend(float.to_le_bytes());
}

fn write_head(output: &mut Vec<u8>, tag: u8, length: usize) {
    output.push(tag);
    output.extend((length as u32).to_le_bytes());
}

fn write_bytes(output: &mut Vec<u8>, tag: u8, bytes: &[u8]) {
    write_head(output, tag, bytes.len());
    output.extend(bytes);
}

impl Item {
    pub fn read(input: &mut &[u8]) -> Item {
        match take(input, 1)[0] {
            NOTHING => Item::Nothing,
            FLOAT => Item::Float(read_float(input)),
            OBJECT => Item::Object(read_float(input)),
            DIGITS => Item::Digits(read_text(input)),
            TEXT => Item::Text(read_text(input)),
            BYTES => Item::Bytes(read_bytes(input)),
            LIST => Item::List((0..read_length(input)).map(|_| Item::read(input)).collect()),
            tag => panic!("no item has the tag {tag}"),
        }
    }

    pub fn write(&self, output: &mut Vec<u8>) {
        match self {
            Item::Nothing => output.push(NOTHING),
            Item::Float(float) => write_float(output, FLOAT, *float),
            Item::Object(id) => write_float(output, OBJECT, *id),
            Item::Digits(digits) => write_bytes(output, DIGITS, digits.as_bytes()),
            Item::Text(text) => write_bytes(output, TEXT, text.as_bytes()),
            Item::Bytes(bytes) => write_bytes(output, BYTES, bytes),
            Item::List(items) => {
                write_head(output, LIST, items.len());
                for item in items {
                    item.write(output);
                }
            }
        }
    }

    /// A text, if the bytes are UTF-8.
    pub fn string(bytes: Vec<u8>) -> Item {
        match String::from_utf8(bytes) {
            Ok(text) => Item::Text(text),
            Err(error) => Item::Bytes(error.into_bytes()),
        }
    }

    pub fn into_fields(self) -> Fields {
        let Item::List(items) = self else { panic!("a list was expected") };
        Fields(items.into_iter())
    }
}

impl From<()> for Item {
    fn from((): ()) -> Item {
        Item::Nothing
    }
}

impl From<&str> for Item {
    fn from(text: &str) -> Item {
        Item::Text(text.to_owned())
    }
}

impl From<usize> for Item {
    fn from(number: usize) -> Item {
        Item::Float(number as f64)
    }
}

impl<T: Into<Item>> From<Option<T>> for Item {
    fn from(option: Option<T>) -> Item {
        option.map_or(Item::Nothing, T::into)
    }
}

impl<T: Into<Item>> FromIterator<T> for Item {
    fn from_iter<Items: IntoIterator<Item = T>>(items: Items) -> Item {
        Item::List(items.into_iter().map(T::into).collect())
    }
}

/// The items of a list, taken in order.
pub struct Fields(pub std::vec::IntoIter<Item>);

impl Fields {
    pub fn item(&mut self) -> Item {
        self.0.next().unwrap_or_default()
    }

    pub fn text(&mut self) -> String {
        let Item::Text(text) = self.item() else { panic!("a text was expected") };
        text
    }

    pub fn bytes(&mut self) -> Vec<u8> {
        match self.item() {
            Item::Text(text) => text.into_bytes(),
            Item::Bytes(bytes) => bytes,
            _ => panic!("a string was expected"),
        }
    }

    pub fn number(&mut self) -> Option<f64> {
        if let Item::Float(float) = self.item() { Some(float) } else { None }
    }

    pub fn flag(&mut self) -> bool {
        self.number() == Some(1.0)
    }
}
