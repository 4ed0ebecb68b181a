Register-ArgumentCompleter -Native -CommandName 'lz77' -ScriptBlock {
    param($word, $command, $cursor)
    $flags = @(
        ,@('--variant', 'The variant to write (default: cell)')
        ,@('--fast', 'Encode quickly, for edit-and-test loops')
        ,@('--best', 'Write the smallest stream that the game can safely read')
        ,@('--original', 'Write the bytes that the game''s own compressor would, where that is known')
        ,@('--like', 'Keep the header settings, the padding and the unedited bytes of FILE, the one being replaced; a directory pairs files by path')
        ,@('--pad', 'Pad with zeros to a multiple of N bytes')
        ,@('-c', 'Write to standard output')
        ,@('--stdout', 'Write to standard output')
        ,@('-w', 'Write beside each input')
        ,@('--write', 'Write beside each input')
        ,@('-o', 'Write the one input''s result to FILE')
        ,@('--output', 'Write the one input''s result to FILE')
        ,@('-O', 'Write under DIR, keeping names and trees')
        ,@('--output-dir', 'Write under DIR, keeping names and trees')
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
        '--variant' = @('cell', 'flag-byte', 'token-stream')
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
