Register-ArgumentCompleter -Native -CommandName 'cellinfo' -ScriptBlock {
    param($word, $command, $cursor)
    $flags = @(
        ,@('--full', 'Add every record, part, palette, cell and sprite table')
        ,@('-c', 'Write to standard output')
        ,@('--stdout', 'Write to standard output')
        ,@('-o', 'Write the one input''s result to FILE')
        ,@('--output', 'Write the one input''s result to FILE')
        ,@('-f', 'Replace existing outputs; with -c, write even to a terminal')
        ,@('--force', 'Replace existing outputs; with -c, write even to a terminal')
        ,@('-r', 'Walk directories, in sorted order and without following links')
        ,@('--recursive', 'Walk directories, in sorted order and without following links')
        ,@('-j', 'Use N threads (default: all cores)')
        ,@('--jobs', 'Use N threads (default: all cores)')
        ,@('-q', 'Print errors only')
        ,@('--quiet', 'Print errors only')
        ,@('-v', 'Say what is done with each input')
        ,@('--verbose', 'Say what is done with each input')
        ,@('-h', 'Print help')
        ,@('--help', 'Print help')
        ,@('-V', 'Print the version')
        ,@('--version', 'Print the version')
        ,@('--generate', 'Print the man page or shell completions')
    )
    $choices = @{
        '--generate' = @('man', 'bash', 'zsh', 'fish', 'powershell')
    }
    $before = @($command.CommandElements | Where-Object { $_.Extent.EndOffset -lt $cursor })
    $previous = "$($before[-1])"
    if ($choices.ContainsKey($previous)) {
        $choices[$previous] | Where-Object { $_ -like "$word*" }
    } elseif ($word -like '-*') {
        $flags | Where-Object { $_[0] -clike "$word*" } | ForEach-Object {
            [System.Management.Automation.CompletionResult]::new($_[0], $_[0], 'ParameterName', $_[1])
        }
    }
}
