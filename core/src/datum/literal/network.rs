//! Validates network addresses. The rarer spellings are left unchecked.

use crate::datum::Fault;
use crate::datum::cursor::Cursor;

/// An `inet`, or with `is_network` a `cidr`, which may have no bits beyond its mask.
pub fn validate_address(text: &str, is_network: bool) -> Result<(), Fault> {
    let mut cursor = Cursor(text);
    let is_v6 = text.contains(':');
    let (address, written_bits, all_bits) = if is_v6 {
        (read_v6(&mut cursor)?, 128, 128)
    } else if is_network && cursor.eat_word("0x") {
        return Err(Fault::Unknown);
    } else {
        let (address, octets) = read_v4(&mut cursor, !is_network).ok_or(Fault::Syntax)?;
        (address, octets * 8, 32)
    };
    let mask = if cursor.eat('/') { Some(cursor.digits()) } else { None };
    let bits = match mask {
        _ if !cursor.is_done() => return Err(Fault::Syntax),
        Some(digits) if digits.len() > 3 || (is_v6 && digits.len() > 1 && digits.starts_with('0')) => {
            return Err(Fault::Unknown);
        }
        Some(digits) => digits.parse().ok().filter(|&bits: &i64| bits <= all_bits).ok_or(Fault::Syntax)?,
        None => all_bits,
    };
    if is_network {
        if address.checked_shl(bits as u32).unwrap_or(0) == 0 { Ok(()) } else { Err(Fault::CidrBits) }
    } else if bits / 8 * 8 <= written_bits {
        Ok(())
    } else {
        Err(Fault::Syntax)
    }
}

/// The address in the high bits, and how many octets were written.
fn read_v4(cursor: &mut Cursor, may_end_in_dot: bool) -> Option<(u128, i64)> {
    let mut address = 0;
    for count in 1..=4 {
        let octet = cursor.digits().parse::<i64>().ok().and_then(|octet| u8::try_from(octet).ok())?;
        address |= u128::from(octet) << (128 - 8 * count);
        if !cursor.eat('.') || (may_end_in_dot && matches!(cursor.peek(), None | Some('/'))) {
            return Some((address, count));
        }
    }
    None
}

fn read_v6(cursor: &mut Cursor) -> Result<u128, Fault> {
    let text = cursor.take_while(&|c| c.is_ascii_hexdigit() || c == ':' || c == '.');
    match text.parse::<core::net::Ipv6Addr>() {
        Ok(address) => Ok(address.into()),
        Err(_) if text.contains('.') || text.ends_with(':') => Err(Fault::Unknown),
        Err(_) => Err(Fault::Syntax),
    }
}

/// `lengths` are the numbers of bytes that the type accepts.
pub fn validate_hardware_address(text: &str, lengths: &[usize]) -> Result<(), Fault> {
    let is_grouped = |&(separator, size): &(char, usize)| {
        let is_group = |group: &str| group.len() == size && group.bytes().all(|byte| byte.is_ascii_hexdigit());
        text.split(separator).all(is_group) && lengths.contains(&(text.split(separator).count() * size / 2))
    };
    if [(':', 2), ('-', 2), ('.', 4), ('-', 4), (':', 6), ('-', 6), (':', 12), (':', 16)].iter().any(is_grouped) {
        Ok(())
    } else if text.bytes().filter(u8::is_ascii_hexdigit).count() < 6 {
        Err(Fault::Syntax)
    } else {
        Err(Fault::Unknown)
    }
}
