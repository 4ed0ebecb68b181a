//! Builds maps as Tiled saves them.

/// [`tiny_map`](super::tiny_map)'s tiles, when that tileset starts at gid 1.
pub const TINY_GIDS: [u32; 6] = [1, 2, 3, 4, 5, 6];

pub fn csv_data(gids: &[u32]) -> String {
    let gids = Vec::from_iter(gids.iter().map(u32::to_string)).join(",");
    format!("<data encoding=\"csv\">\n{gids}\n</data>")
}

/// A TMX of 3 x 2 cells, with [`tiny_map`](super::tiny_map)'s attributes and this `<data>` element
/// for its tiles.
pub fn tmx(data: &str) -> String {
    format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
<map version="1.8" orientation="orthogonal" width="3" height="2" infinite="0">
 <tileset firstgid="1" name="tiles" tilecount="9"/>
 <tileset firstgid="10" name="attributes"/>
 <group name="board">
  <layer name="attributes" width="3" height="2">
   <data><tile/><tile/><tile gid="17"/><tile/><tile/><tile/></data>
  </layer>
 </group>
 <objectgroup name="notes" offsetx="4"><object id="1" gid="536870913"/></objectgroup>
 <layer name="tiles" width="3" height="2">{data}</layer>
</map>
"#
    )
}

/// [`TINY_GIDS`] in base64, by the name of its compression.
pub const TINY_BASE64: [(&str, &str); 3] = [
    ("", "AQAAAAIAAAADAAAABAAAAAUAAAAGAAAA"),
    ("zlib", "eJxjZGBgYAJiZiBmAWJWIGYDYgAA+AAW"),
    ("gzip", "H4sICAAAAAAC/2EAY2RgYGACYmYgZgFiViBmA2IAvgdvrxgAAAA="),
];

pub fn base64_data(compression: &str, text: &str) -> String {
    format!("<data encoding=\"base64\" compression=\"{compression}\">\n   {text}\n  </data>")
}
