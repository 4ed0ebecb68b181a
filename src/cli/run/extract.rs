//! Writes an archive's members under a folder, and nowhere else.

use std::collections::HashSet;
use std::path::Path;

use super::task::Task;
use crate::archive::{Archive, Member};
use crate::cli::io::failure::Failure;
use crate::files::{Stage, check_name, folded, refuse_link};
use crate::parallel;

/// Members that one thread takes at a time. Neighbours share a directory, whose lock two threads
/// would only fight over.
const BATCH: usize = 32;

/// A member that is refused fails the task, and the others are still written.
pub fn extract(task: &mut Task<'_>, archive: &Archive<'_>, root: &Path) -> Result<(), Failure> {
    // The user named the output directory, but not the folders made up below it or beside inputs.
    let named = task.destination().directory();
    let made_up = root.ancestors().take_while(|folder| Some(*folder) != named);
    let mut made_up = made_up.take(if named.is_some() { usize::MAX } else { 1 });
    made_up.try_for_each(refuse_link)?;
    let (stage, (input, outputs)) = (Stage::new(root)?, task.output_rules());

    let (mut refused, mut made) = (Vec::new(), HashSet::from([""]));
    let mut directory =
        |name| if made.insert(name) { stage.directory(Path::new(name)) } else { Ok(()) };
    for name in &archive.directories {
        refused.extend(
            check_name(name)
                .and_then(|()| directory(name))
                .err()
                .map(|reason| (name.clone(), reason)),
        );
    }
    // Where case does not count, the first of two such names has to win on every run.
    let (mut names, mut folded_names, mut rounds) =
        (HashSet::new(), HashSet::new(), [Vec::new(), Vec::new()]);
    for member @ Member { name, offset, .. } in &archive.members {
        let is_second = !names.insert(name);
        let checked = check_name(name).and_then(|()| match is_second {
            true => Err(format!("refused a second member of this name, at {offset:#x}")),
            false => directory(name.rsplit_once('/').map_or("", |(parent, _)| parent)),
        });
        match checked {
            Ok(()) => rounds[usize::from(!folded_names.insert(folded(name)))].push(member),
            Err(reason) => refused.push((name.clone(), reason)),
        }
    }
    let write = |members: &&[&Member<'_>]| -> Vec<_> {
        let outcomes = members.iter().filter_map(|Member { name, data, .. }| {
            task.progress.advance(data.len());
            Some((name.clone(), stage.file(name.as_ref(), data, input.as_ref()).err()?))
        });
        outcomes.collect()
    };
    refused.extend(
        parallel::map(task.threads(), &Vec::from_iter(rounds[0].chunks(BATCH)), write).concat(),
    );
    refused.extend(write(&&rounds[1][..]));
    refused.extend(
        stage
            .commit(outputs)
            .into_iter()
            .map(|(name, reason)| (name.display().to_string(), reason)),
    );

    task.detail(&format!("wrote {}", root.display()));
    refused
        .into_iter()
        .for_each(|(name, reason)| task.fail(format!("member {name}: {reason}").into()));
    Ok(())
}
