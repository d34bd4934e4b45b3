//! The database as GT.M's programs ask about it: one region, which has no journal and is not replicated.

use bstr::BStr;

use crate::fault::{Result, code};
use crate::store::{Key, Space};
use crate::value::Value;
use crate::vm::Machine;

pub const REGION: &str = "DEFAULT";
/// The unit of `$VIEW`'s counts of blocks.
const BLOCK_SIZE: u64 = 4096;

/// The fields of GT.M's structures that mean something here, for %PEEKBYNAME.
static FIELDS: &[(&str, Field)] = &[
    ("gd_region.jnl_state", Field::Constant(0)),
    ("gd_region.max_key_size", Field::Constant(Key::LIMIT as i64)),
    ("gd_region.max_rec_size", Field::LongestValue),
    ("gd_region.null_subs", Field::Constant(0)),
    ("gd_region.open", Field::Constant(1)),
    ("gd_region.rname", Field::Region),
    ("gd_region.std_null_coll", Field::Constant(1)),
    ("gd_segment.fname", Field::File),
    ("node_local.ref_cnt", Field::Users),
    ("sgmnt_data.blk_size", Field::Constant(BLOCK_SIZE as i64)),
    ("sgmnt_data.def_coll", Field::Constant(0)),
    ("sgmnt_data.freeze", Field::Constant(0)),
    ("sgmnt_data.is_encrypted", Field::Constant(0)),
    ("sgmnt_data.jnl_state", Field::Constant(0)),
    ("sgmnt_data.max_key_size", Field::Constant(Key::LIMIT as i64)),
    ("sgmnt_data.max_rec_size", Field::LongestValue),
    ("sgmnt_data.null_subs", Field::Constant(0)),
    ("sgmnt_data.repl_state", Field::Constant(0)),
    ("sgmnt_data.std_null_coll", Field::Constant(1)),
    ("sgmnt_data.trans_hist.free_blocks", Field::FreeBlocks),
    ("sgmnt_data.trans_hist.total_blks", Field::TotalBlocks),
];

#[derive(Clone, Copy)]
pub enum Field {
    Constant(i64),
    File,
    FreeBlocks,
    LongestValue,
    Region,
    TotalBlocks,
    Users,
}

pub fn require_region(name: &[u8]) -> Result<()> {
    if name.eq_ignore_ascii_case(REGION.as_bytes()) {
        return Ok(());
    }
    Err(code::NOREGION
        .because(format!("there is no region {:?}", BStr::new(name)))
        .with_hint("the one region is DEFAULT"))
}

/// The same for a list of regions, or `*` for all.
pub fn require_regions(names: Option<&Value>) -> Result<()> {
    let Some(names) = names else { return Ok(()) };
    for name in names.text().split(|&byte| byte == b',') {
        if name != b"*" {
            require_region(name)?;
        }
    }
    Ok(())
}

fn field_named(name: &[u8]) -> Result<Field> {
    if name.is_empty() {
        return Err(code::PBNNOFIELD.because("%PEEKBYNAME needs the name of a field"));
    }
    if let Some(&(_, field)) = FIELDS.iter().find(|(known, _)| known.as_bytes() == name) {
        return Ok(field);
    }
    let structure = name.split_inclusive(|&byte| byte == b'.').next().unwrap_or_default();
    let is_known = FIELDS.iter().any(|(known, _)| known.as_bytes().starts_with(structure));
    let code = if is_known { &code::PBNINVALID } else { &code::PBNUNSUPSTRUCT };
    Err(code
        .because(format!("this database has nothing like GT.M's field {}", BStr::new(name)))
        .with_hint("DO LISTALL^%PEEKBYNAME lists the fields"))
}

impl Machine {
    pub(super) fn region_field(&mut self, field: Field) -> Result<Value> {
        Ok(match field {
            Field::Constant(number) => number.into(),
            Field::File if self.process.database.is_empty() => ":memory:".into(),
            Field::File => self.process.database.clone(),
            Field::FreeBlocks => Value::integer((self.space()?.free / BLOCK_SIZE) as i64),
            Field::LongestValue => self.context.string_limit().into(),
            Field::Region => REGION.into(),
            // Programs divide by it.
            Field::TotalBlocks => Value::integer(self.space()?.total.div_ceil(BLOCK_SIZE).max(1) as i64),
            Field::Users => self.globals.users()?.into(),
        })
    }

    fn space(&mut self) -> Result<Space> {
        self.globals.space(&self.context.meter)
    }

    /// The work of %PEEKBYNAME: a field, a region and a format. With no arguments, the names of the fields.
    pub(super) fn peek_by_name(&mut self, arguments: &[Value]) -> Result<Value> {
        let [name, region, format] = arguments else {
            let names: Vec<&str> = FIELDS.iter().map(|(name, _)| *name).collect();
            return Ok(names.join(",").into());
        };
        let field = field_named(&name.text())?;
        if region.is_empty() {
            return Err(code::PBNPARMREQ.because(format!("the field {} needs a region", BStr::new(&*name.text()))));
        }
        require_region(&region.text())?;
        let formats: &[u8] = if matches!(field, Field::File | Field::Region) { b"CS" } else { b"IU" };
        match format.text().to_ascii_uppercase()[..] {
            [] => {}
            [format] if formats.contains(&format) => {}
            _ => return Err(code::UNIMPLOP.because("%PEEKBYNAME gives numbers in decimal and names as text only")),
        }
        self.region_field(field)
    }

    /// The first of GT.M's statistics, in its order. The rest count the work of parts that are not here.
    pub(super) fn statistics(&self) -> String {
        let (counts, locks) = (self.globals.counts(), self.globals.locks());
        let named = [
            ("SET", counts.sets),
            ("KIL", counts.kills),
            ("GET", counts.gets),
            ("DTA", counts.data),
            ("ORD", counts.orders),
            ("ZPR", counts.reverse_orders),
            ("QRY", counts.queries),
            ("LKS", locks.granted),
            ("LKF", locks.timed_out),
        ];
        named.map(|(name, count)| format!("{name}:{count}")).join(",")
    }
}
