#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| gamelz_fuzz::disc(bytes));
