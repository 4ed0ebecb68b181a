use crate::cli::command::Tool;
use crate::cli::command::flags::{Flag, Value};

pub fn bash(tool: &Tool) -> String {
    let name = tool.name;
    let mut cases = String::new();
    for flag in tool.all_flags() {
        let action = match flag.value {
            Value::None => continue,
            Value::File => "-f".into(),
            Value::Directory => "-d".into(),
            Value::Text(_) => "-W ''".into(),
            Value::Choice(_, choices) => format!("-W '{}'", choices.join(" ")),
        };
        let spellings = flag.spellings().collect::<Vec<_>>().join("|");
        cases += &format!("        {spellings}) action=({action}) ;;\n");
    }
    let words = tool.all_flags().flat_map(Flag::spellings).collect::<Vec<_>>().join(" ");
    format!(
        r#"_{name}() {{
    local word=${{COMP_WORDS[COMP_CWORD]}} previous=${{COMP_WORDS[COMP_CWORD-1]}} action=(-f) line
    # Bash splits --flag=value at the equals sign.
    [[ $previous == = ]] && previous=${{COMP_WORDS[COMP_CWORD-2]}}
    [[ $word == = ]] && word=
    [[ $word == -* ]] && action=(-W '{words}')
    case $previous in
{cases}    esac
    COMPREPLY=()
    while IFS= read -r line; do COMPREPLY+=("$line"); done < <(compgen "${{action[@]}}" -- "$word")
}}
complete -o filenames -F _{name} {name}
"#
    )
}

pub fn zsh(tool: &Tool) -> String {
    let mut script = format!("#compdef {}\n\n_arguments -s -S \\\n", tool.name);
    for flag in tool.all_flags() {
        let action = match flag.value {
            Value::File => "_files".into(),
            Value::Directory => "_files -/".into(),
            Value::Choice(_, choices) => format!("({})", choices.join(" ")),
            Value::None | Value::Text(_) => " ".into(),
        };
        let help = flag.short_help().replace('\'', r"'\''").replace(':', r"\:");
        let value = flag.value_name().map(|name| format!(":{name}:{action}")).unwrap_or_default();
        for spelling in flag.spellings() {
            let joiner = match (value.is_empty(), spelling.starts_with("--")) {
                (true, _) => "",
                (false, true) => "=",
                (false, false) => "+",
            };
            script += &format!("    '*{spelling}{joiner}[{help}]{value}' \\\n");
        }
    }
    script + "    '*:file:_files'\n"
}

pub fn fish(tool: &Tool) -> String {
    let line = |flag: &Flag| {
        let short = flag.short.map(|short| format!(" -s {short}")).unwrap_or_default();
        let value = match flag.value {
            Value::None => String::new(),
            Value::File => " -r -F".into(),
            Value::Directory => " -x -a '(__fish_complete_directories)'".into(),
            Value::Text(_) => " -x".into(),
            Value::Choice(_, choices) => format!(" -x -a '{}'", choices.join(" ")),
        };
        let help = flag.short_help().replace('\'', r"\'");
        format!("complete -c {}{short} -l {}{value} -d '{help}'\n", tool.name, flag.long)
    };
    tool.all_flags().map(line).collect()
}

pub fn powershell(tool: &Tool) -> String {
    let mut flags = String::new();
    let mut choices = String::new();
    for flag in tool.all_flags() {
        for spelling in flag.spellings() {
            flags +=
                &format!("        ,@('{spelling}', '{}')\n", flag.short_help().replace('\'', "''"));
        }
        if let Value::Choice(_, words) = flag.value {
            choices += &format!("        '--{}' = @('{}')\n", flag.long, words.join("', '"));
        }
    }
    format!(
        r#"Register-ArgumentCompleter -Native -CommandName '{}' -ScriptBlock {{
    param($word, $command, $cursor)
    $flags = @(
{flags}    )
    $choices = @{{
{choices}    }}
    $before = @($command.CommandElements | Where-Object {{ $_.Extent.EndOffset -lt $cursor }})
    $previous = "$($before[-1])"
    if ($choices.ContainsKey($previous)) {{
        $choices[$previous] | Where-Object {{ $_ -like "$word*" }}
    }} elseif ($word -like '-*') {{
        $flags | Where-Object {{ $_[0] -clike "$word*" }} | ForEach-Object {{
            [System.Management.Automation.CompletionResult]::new($_[0], $_[0], 'ParameterName', $_[1])
        }}
    }}
}}
"#,
        tool.name
    )
}
