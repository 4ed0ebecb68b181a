//! The one checksum of the DS: CRC-16/MODBUS.

const POLYNOMIAL: u16 = 0xA001;

pub(super) fn crc16(bytes: &[u8]) -> u64 {
    let mut crc = 0xFFFF;
    for &byte in bytes {
        crc ^= u16::from(byte);
        for _ in 0..8 {
            crc = if crc & 1 == 1 { crc >> 1 ^ POLYNOMIAL } else { crc >> 1 };
        }
    }
    crc.into()
}

#[test]
fn it_gives_the_standards_check_value() {
    assert_eq!(crc16(b"123456789"), 0x4B37);
}
