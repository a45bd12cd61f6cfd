//! Numbers in a row of bytes, where those near zero take the fewest.
//!
//! The sign goes in the lowest bit. Each byte then holds seven bits, lowest first, and says in its
//! top bit whether another follows.

const MORE: u8 = 0x80;

#[derive(Default)]
pub struct NumberWriter(Vec<u8>);

impl NumberWriter {
    #[inline]
    pub fn write(&mut self, number: i64) {
        let mut bits = ((number << 1) ^ (number >> 63)) as u64;
        while bits >= u64::from(MORE) {
            self.0.push(bits as u8 | MORE);
            bits >>= 7;
        }
        self.0.push(bits as u8);
    }

    pub fn finish(self) -> Box<[u8]> {
        self.0[..].into()
    }
}

pub struct NumberReader<'a>(std::slice::Iter<'a, u8>);

impl NumberReader<'_> {
    pub fn new(bytes: &[u8]) -> NumberReader<'_> {
        NumberReader(bytes.iter())
    }

    #[inline]
    pub fn read(&mut self) -> i64 {
        let mut bits = 0;
        let mut shift = 0;
        for &byte in &mut self.0 {
            bits |= u64::from(byte & !MORE) << shift;
            if byte & MORE == 0 {
                break;
            }
            shift += 7;
        }
        (bits >> 1) as i64 ^ -((bits & 1) as i64)
    }
}
