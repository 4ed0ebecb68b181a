use crate::cli::command::Tool;
use crate::cli::command::lists::expand;

const STANDARD_INPUT: &str = "With no FILE, or when FILE is -, standard input is read.";
const INPUT_AND_OUTPUT: &[&str] = &[
    "Inputs are never changed or deleted, \
     and nothing prompts. Numbers may be given in hex, after 0x. Results and their order do not \
     depend on -j.",
    "Binary data never goes to a terminal unless forced with -c -f. An output file appears whole \
     or not at all, takes the input's modification time, and never replaces an input.",
];

const EXIT_STATUSES: &[(&str, &str)] = &[
    ("0", "Success, with or without warnings. Also when the reader of standard output goes away."),
    ("1", "An input failed, or an output could not be written. The other inputs were processed."),
    ("2", "The command line was wrong, and nothing was done."),
];

pub fn man(tool: &Tool) -> String {
    let name = tool.name;
    let title = name.to_uppercase();
    let version = env!("CARGO_PKG_VERSION");
    let mut page =
        format!(".TH {title} 1 \"\" \"gamelz {version}\" \"User Commands\"\n.nh\n.ad l\n");
    page += &format!(".SH NAME\n{name} \\- {}\n", prose(tool.summary));
    let operands = escape(tool.operands.usage());
    page += &format!(".SH SYNOPSIS\n.B {name}\n[\\fIOPTION\\fR]... {operands}\n");

    let mut paragraphs = tool.description.to_vec();
    if tool.is_filter() {
        paragraphs.push(STANDARD_INPUT);
    }
    paragraphs.extend(INPUT_AND_OUTPUT);
    let paragraphs: Vec<_> = paragraphs.into_iter().map(prose).collect();
    page += &format!(".SH DESCRIPTION\n{}\n.SH OPTIONS\n", paragraphs.join("\n.PP\n"));
    for flag in tool.all_flags() {
        let spellings: Vec<_> = flag.spellings().map(|spelling| bold(&spelling)).collect();
        let value = flag.value_name().map(|name| format!(" \\fI{name}\\fR")).unwrap_or_default();
        page += &format!(".TP\n{}{value}\n{}.\n", spellings.join(", "), escape(&flag.full_help()));
    }
    page += &definitions("JSON KEYS", tool.keys);
    page += &definitions("EXIT STATUS", EXIT_STATUSES);
    page += ".SH EXAMPLES\n";
    for (purpose, command) in tool.examples {
        page += &format!(".PP\n{}:\n.IP\n.EX\n{}\n.EE\n", escape(purpose), escape(command));
    }
    let others: Vec<_> = tool
        .see_also
        .iter()
        .chain(&["gamelz"])
        .map(|other| format!("{}(1)", bold(other)))
        .collect();
    page + &format!(".SH SEE ALSO\n{}\n", others.join(", "))
}

/// A section of terms and their meanings, unless there are none.
fn definitions(title: &str, terms: &[(&str, &str)]) -> String {
    if terms.is_empty() {
        return String::new();
    }
    let mut section = format!(".SH {title}\n");
    for (term, text) in terms {
        section += &format!(".TP\n{}\n{}\n", bold(term), prose(text));
    }
    section
}

fn prose(text: &str) -> String {
    escape(&expand(text))
}

fn bold(text: &str) -> String {
    format!("\\fB{}\\fR", escape(text))
}

/// Keeps text as it is typed, so that commands can be copied from the page.
fn escape(text: &str) -> String {
    let text = text.replace('\\', "\\e").replace('-', "\\-").replace('\'', "\\(aq");
    if text.starts_with('.') { format!("\\&{text}") } else { text }
}
