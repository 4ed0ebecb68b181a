use crate::cli::command::Tool;
use crate::cli::command::flags::Flag;
use crate::cli::command::lists::expand;

const WIDTH: usize = 80;
/// Where a flag's help starts.
const COLUMN: usize = 26;

pub fn help(tool: &Tool) -> String {
    let name = tool.name;
    let mut text = format!("{name}: {}\n\n", expand(tool.summary));
    text += &format!("Usage: {name} [OPTION]... {}\n\n", tool.operands.usage());
    text += &wrap(&expand(tool.description[0]), 0);
    text += "\nOptions:\n";
    for flag in tool.all_flags() {
        text += &format!("{:COLUMN$}{}", synopsis(flag), wrap(&flag.full_help(), COLUMN));
    }
    text += "\nExamples:\n";
    for (_, command) in tool.examples {
        text += &format!("  {command}\n");
    }
    text + &format!("\nNumbers may be 0x hex. More in: man {name}\n")
}

fn synopsis(flag: &Flag) -> String {
    let short = flag.short.map_or("   ".into(), |short| format!("-{short},"));
    format!("  {short} --{} {} ", flag.long, flag.value_name().unwrap_or_default())
}

/// Breaks `text` into lines that start at column `indent`, where the first already stands.
fn wrap(text: &str, indent: usize) -> String {
    let mut lines = vec![String::new()];
    for word in text.split(' ') {
        match lines.last_mut() {
            Some(line) if line.is_empty() => *line += word,
            Some(line) if indent + line.len() + word.len() < WIDTH => *line += &format!(" {word}"),
            _ => lines.push(word.into()),
        }
    }
    lines.join(&format!("\n{:indent$}", "")) + "\n"
}
