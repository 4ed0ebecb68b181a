Register-ArgumentCompleter -Native -CommandName 'cellrender' -ScriptBlock {
    param($word, $command, $cursor)
    $flags = @(
        ,@('--atlas', 'Draw the texture sheet, even if there is a map or a face')
        ,@('--face', 'Draw a model''s Face picture: its expressions')
        ,@('--frame', 'Compose a sprite''s frame N, counted from 0')
        ,@('--animation', 'Write a sprite''s animation N as an animated PNG')
        ,@('--palette', 'Use palette N, counted from 0, for every tile')
        ,@('--region', 'Draw only these cells of the map')
        ,@('--scale', 'Enlarge N times, by repeating pixels')
        ,@('--grid', 'Draw the lines between a map''s cells')
        ,@('--attributes', 'Print each non-zero attribute on its cell, in decimal')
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
