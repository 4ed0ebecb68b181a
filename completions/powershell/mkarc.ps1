Register-ArgumentCompleter -Native -CommandName 'mkarc' -ScriptBlock {
    param($word, $command, $cursor)
    $flags = @(
        ,@('--like', 'Lay it out and compress it as FILE, the archive being replaced')
        ,@('--plain', 'With --like, leave the result uncompressed')
        ,@('--format', 'Build one from nothing')
        ,@('--little-endian', 'With --format u8, sarc or rarc: as on the 3DS and Switch')
        ,@('--dot-root', 'With --format u8: put everything in a directory called ., as Mario Kart Wii does')
        ,@('--fast', 'Encode quickly, for edit-and-test loops')
        ,@('--best', 'Write the smallest stream that the game can safely read')
        ,@('--original', 'Write the bytes that the game''s own compressor would, where that is known')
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
        ,@('--dictionary', 'A zstd dictionary, or a pack of them (default: the nearest Pack/ZsDic.pack.zs); may be repeated')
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
        '--format' = @('u8', 'sarc', 'rarc', 'xpck', 'arc0', 'lgp', 'narc')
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
