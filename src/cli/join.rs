//! `dropwise join`.

use super::arguments;
use super::terminal::{Status, Terminal};
use crate::batch::Shards;
use crate::commands::COMMANDS;
use crate::{Error, Result};
use clap::ArgMatches;
use std::path::PathBuf;

pub(super) fn run(matches: &ArgMatches) -> Result<Status> {
    let paths: Vec<PathBuf> = matches.get_many("shards").into_iter().flatten().cloned().collect();
    let output: &PathBuf = matches.get_one("output").expect("it is required");
    let output = std::path::absolute(output).map_err(|error| Error::write(output, error))?;
    let shards = Shards::check(&paths)?;

    // The shards' own command says what their input files are, and what to plot.
    let mut run = None;
    if let Some((words, folder)) = shards.command() {
        let matches = arguments::parser(None)
            .try_get_matches_from(["dropwise".to_owned()].iter().chain(words))
            .ok();
        let (name, matches) = matches.as_ref().and_then(ArgMatches::subcommand).unzip();
        let command = COMMANDS.into_iter().find(|command| Some(command.spec().name) == name);
        // Shards that were copied from a cluster have left their folder behind.
        if let Some((command, matches)) = command.zip(matches)
            && std::env::set_current_dir(folder).is_ok()
            && arguments::option_text(matches, "cases")
                .is_none_or(|path| PathBuf::from(path).is_file())
        {
            run = Some(arguments::read_run(command, matches)?);
        } else {
            super::tell(
                "warning",
                "the shards' input files are out of reach, so they are not checked again, and no plot is joined",
            );
        }
    }

    let run = run.as_ref().map(|(plan, options)| (plan, options));
    shards.join(&output, run, &mut Terminal::new())?;
    Ok(Status::Done)
}
