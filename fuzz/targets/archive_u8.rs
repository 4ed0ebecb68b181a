#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| gamelz_fuzz::archive(b"\x55\xAA\x38\x2D", bytes));
