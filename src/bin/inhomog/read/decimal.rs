//! A quick reader for the plainest numbers, such as `-12.5`, with the same result as `str::parse`.
//!
//! It takes eight digits at a time, and divides by a power of ten with one multiplication
//! (Lemire 2021). Where that leaves the last bit open, it declines.

/// More digits could overflow.
const MOST_DIGITS: usize = 19;

/// For each q, 2^e / 5^q rounded down to 64 bits, and e.
const RECIPROCALS: [(u64, u32); MOST_DIGITS + 1] = {
    let mut table = [(0, 0); MOST_DIGITS + 1];
    let mut q = 0;
    while q <= MOST_DIGITS {
        let power = 5u128.pow(q as u32);
        let exponent = 63 + power.next_power_of_two().ilog2();
        table[q] = (((1 << exponent) / power) as u64, exponent);
        q += 1;
    }
    table
};

/// The digits at the start of `bytes`, with any minus sign and point, and how many bytes they take.
#[inline]
pub fn prefix(bytes: &[u8]) -> Option<(f64, usize)> {
    let negative = *bytes.first()? == b'-';
    let mut whole = 0u64;
    let start = usize::from(negative);
    // Few digits stand before the point, and mostly as many in each row.
    let mut point = start;
    while let digit @ ..10 = bytes.get(point)?.wrapping_sub(b'0') {
        whole = whole.wrapping_mul(10).wrapping_add(digit.into());
        point += 1;
    }
    let (end, decimals) = match bytes[point] {
        b'.' => append_digits(bytes, point + 1, &mut whole).map(|end| (end, end - point - 1))?,
        _ => (point, 0),
    };
    if !(1..=MOST_DIGITS).contains(&(point - start + decimals)) {
        return None;
    }
    let size = scaled(whole, decimals)?;
    Some((f64::from_bits(size | u64::from(negative) << 63), end))
}

/// Appends the digits from `at` on to `whole`, and returns where they end.
#[inline]
fn append_digits(bytes: &[u8], mut at: usize, whole: &mut u64) -> Option<usize> {
    const EACH: u64 = u64::MAX / 255;
    const TENS: [u64; 8] = [1, 10, 100, 1000, 10_000, 100_000, 1_000_000, 10_000_000];
    loop {
        let digits = u64::from_le_bytes(*bytes.get(at..)?.first_chunk()?) ^ (EACH * 0x30);
        let others = (digits.wrapping_add(EACH * 0x76) | digits) & (EACH * 0x80);
        if others != 0 {
            let count = others.trailing_zeros() as usize / 8;
            let last = eight_digits(digits << 8 << (56 - 8 * count));
            *whole = whole.wrapping_mul(TENS[count]).wrapping_add(last);
            return Some(at + count);
        }
        *whole = whole
            .wrapping_mul(100_000_000)
            .wrapping_add(eight_digits(digits));
        at += 8;
    }
}

/// The number whose digits are the bytes, the lowest first. Neighbors are joined three times over.
#[inline]
fn eight_digits(digits: u64) -> u64 {
    let pairs = (digits * 10 + (digits >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
    (fours & 0xffff_ffff) * 10_000 + (fours >> 32)
}

/// The bits of `whole` / 10^`decimals`, correctly rounded.
#[inline]
fn scaled(whole: u64, decimals: usize) -> Option<u64> {
    if whole == 0 {
        return Some(0);
    }
    let (reciprocal, exponent) = RECIPROCALS[decimals];
    let raised = whole.leading_zeros();
    // The true product exceeds this by less than 2.
    let product = ((u128::from(whole << raised) * u128::from(reciprocal)) >> 64) as u64;
    let dropped = 10 + (product >> 63) as u32;
    let rest = product & ((1 << dropped) - 1);
    let half = 1 << (dropped - 1);
    if rest.wrapping_sub(half - 1) < 2 {
        return None;
    }
    let mantissa = (product >> dropped) + u64::from(rest > half);
    // The mantissa's leading bit adds the 1 that this lacks of the biased exponent.
    let power = 1022 + 52 + 64 + dropped - raised - exponent - decimals as u32;
    Some((u64::from(power) << 52) + mantissa)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Option<(f64, usize)> {
        prefix(format!("{text},padding.").as_bytes())
    }

    #[test]
    fn agrees_with_the_standard_parser_to_the_bit() {
        let mut state = 1u64;
        let mut declined = 0;
        for case in 0..300_000 {
            state = state
                .wrapping_mul(6_364_136_223_846_793_005)
                .wrapping_add(1);
            let mut text = format!("{:019}", state >> 1)[case % 19..].to_owned();
            text.insert(case / 19 % (text.len() + 1), '.');
            text.insert_str(0, ["", "-"][case % 2]);
            match read(&text) {
                Some((value, len)) => {
                    let expected = text.parse::<f64>().unwrap().to_bits();
                    assert_eq!((value.to_bits(), len), (expected, text.len()), "{text}");
                }
                None => declined += 1,
            }
        }
        assert!(declined < 3000, "{declined}");
    }

    #[test]
    fn declines_ties_and_whatever_is_no_plain_number() {
        for text in [
            "9007199254740993",
            "",
            "-",
            ".",
            "+1",
            "nan",
            "12345678901234567890",
        ] {
            assert_eq!(read(text), None, "{text}");
        }
        assert_eq!(read("25e3"), Some((25.0, 2)));
    }
}
