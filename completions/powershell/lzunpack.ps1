Register-ArgumentCompleter -Native -CommandName 'lzunpack' -ScriptBlock {
    param($word, $command, $cursor)
    $flags = @(
        ,@('-O', 'Fill DIR (default: SOURCE.d)')
        ,@('--output-dir', 'Fill DIR (default: SOURCE.d)')
        ,@('-f', 'Replace existing files')
        ,@('--force', 'Replace existing files')
        ,@('--no-limit', 'Let one input expand past 1 GiB and past 256 times its size')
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
