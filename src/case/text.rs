//! Text from bytes, however an editor saved them.

/// Decodes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, and ends lines with `\n`.
///
/// Anything else is taken for Windows-1252. In another legacy code page that garbles only comments
/// and names, since keys and numbers are ASCII.
pub(crate) fn decode(bytes: &[u8]) -> String {
    let text = match bytes {
        [0xff, 0xfe, 0, 0, ..] => utf32(bytes, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, ..] => utf32(bytes, u32::from_be_bytes),
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => utf16(bytes, u16::from_be_bytes),
        _ => {
            let mut text = String::with_capacity(bytes.len());
            for chunk in bytes.utf8_chunks() {
                text.push_str(chunk.valid());
                text.extend(chunk.invalid().iter().map(|&byte| windows_1252(byte)));
            }
            text
        }
    };
    tidy(&text)
}

/// Ends lines with `\n`, and drops invisible marks and the padding that old tools append.
pub(super) fn tidy(text: &str) -> String {
    let text = text.trim_end_matches(['\0', '\u{1a}']).replace("\r\r\n", "\n");
    let invisible = ['\u{feff}', '\u{200b}', '\u{200e}', '\u{200f}', '\u{2060}', '\u{ad}'];
    text.replace("\r\n", "\n").replace('\r', "\n").replace(invisible, "")
}

/// Whether `c` is a hyphen, a dash or a minus sign.
pub(crate) fn is_dash(c: char) -> bool {
    matches!(c, '-' | '\u{2010}'..='\u{2015}' | '\u{2212}' | '\u{fe63}' | '\u{ff0d}')
}

/// The ASCII form of a full-width letter, digit or sign, as East Asian keyboards type them.
pub(super) fn narrow(c: char) -> char {
    if ('！'..='～').contains(&c) { char::from((c as u32 - 0xfee0) as u8) } else { c }
}

/// The quotation marks that can close what `c` opens. Empty if `c` is no quotation mark.
pub(super) fn closing_quotes(c: char) -> &'static [char] {
    match c {
        '"' | '“' | '”' | '„' | '«' | '»' => &['"', '“', '”', '«', '»'],
        '\'' | '‘' | '’' | '‚' => &['\'', '‘', '’'],
        _ => &[],
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let units = bytes.as_chunks().0.iter().map(|&pair| unit(pair));
    char::decode_utf16(units).map(|c| c.unwrap_or('\u{fffd}')).collect()
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> String {
    let units = bytes.as_chunks().0.iter().map(|&quad| unit(quad));
    units.map(|unit| char::from_u32(unit).unwrap_or('\u{fffd}')).collect()
}

fn windows_1252(byte: u8) -> char {
    const FROM_0X80: &str = "€\u{fffd}‚ƒ„…†‡ˆ‰Š‹Œ\u{fffd}Ž\u{fffd}\u{fffd}‘’“”•–—˜™š›œ\u{fffd}žŸ";
    FROM_0X80.chars().nth(usize::from(byte.wrapping_sub(0x80))).unwrap_or(char::from(byte))
}
