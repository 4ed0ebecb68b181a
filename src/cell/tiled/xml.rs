//! Tiled's XML: `.tmx` maps and `.tsx` tilesets.

use roxmltree::{Document, Node, ParsingOptions};

use super::data;
use super::element::{Data, Element, KEYS, MAX_ELEMENTS};
use crate::error::{Error, Result};

/// Each costs the parser some 80 bytes.
const MAX_NODES: u32 = 1 << 21;
/// The parser compares each of a tag's attributes with each other, and namespaces likewise.
const MAX_ATTRIBUTES: u64 = 256;
const MAX_DEPTH: u64 = 64;

pub(super) fn parse(text: &str) -> Result<Element> {
    check_cost(text)?;
    // Old versions of Tiled name a DTD.
    let options = ParsingOptions { allow_dtd: true, nodes_limit: MAX_NODES, ..Default::default() };
    let document = Document::parse_with_options(text, options);
    let document = document.map_err(|error| Error::refused(format!("bad XML: {error}")))?;
    element(document.root_element(), 0, &mut 0)
}

/// Refuses what would take the parser far more time or memory than the text's size suggests.
fn check_cost(text: &str) -> Result<()> {
    if text.contains("<!ENTITY") {
        return Err(Error::refused("the XML declares entities, which Tiled never does"));
    }
    let marks = memchr::memchr2_iter(b'<', b'=', text.as_bytes()).count();
    Error::check_limit("the XML", marks as u64, MAX_NODES.into(), "tags and attributes")?;
    let widest = text.split('<').map(|tag| tag.matches('=').count()).max().unwrap_or(0);
    let most = widest.max(text.matches("xmlns").count());
    Error::check_limit("an XML tag", most as u64, MAX_ATTRIBUTES, "attributes")
}

fn fields(node: Node<'_, '_>) -> impl Iterator<Item = (&'static str, String)> {
    KEYS.into_iter().filter_map(move |key| Some((key, node.attribute(key)?.into())))
}

fn element(node: Node<'_, '_>, depth: u64, count: &mut u64) -> Result<Element> {
    Error::check_limit("the nesting of groups", depth, MAX_DEPTH, "levels")?;
    Error::check_limit("the file", *count, MAX_ELEMENTS, "layers and tilesets")?;
    *count += 1;
    let mut own = Element { fields: fields(node).collect(), ..Element::default() };
    let tag = node.tag_name().name();
    own.fields.insert("type", if tag == "layer" { "tilelayer" } else { tag }.into());
    for child in node.children() {
        match child.tag_name().name() {
            "layer" | "group" => own.layers.push(element(child, depth + 1, count)?),
            "tileset" => own.tilesets.push(element(child, depth + 1, count)?),
            "data" => {
                own.fields.extend(fields(child));
                own.data = Some(cells(child)?);
            }
            _ => {}
        }
    }
    Ok(own)
}

fn cells(node: Node<'_, '_>) -> Result<Data> {
    if node.has_attribute("encoding") {
        let pieces = node.children().filter(Node::is_text).filter_map(|piece| piece.text());
        return Ok(Data::Text(pieces.collect()));
    }
    let tiles = node.children().filter(|child| child.has_tag_name("tile"));
    let gids = tiles.map(|tile| tile.attribute("gid").map_or(Ok(0), data::gid));
    gids.collect::<Result<_>>().map(Data::Gids)
}
