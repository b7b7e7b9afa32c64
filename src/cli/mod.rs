//! The command line. It is public only so that the binary can call it.

mod arguments;
mod fluid_list;
mod join;
mod listing;
mod terminal;
mod validate;

use crate::batch::{self, Options, Summary};
use crate::cases::{Plan, meant_flag};
use crate::commands::COMMANDS;
use crate::dialect::Dialect;
use crate::{Error, Result};
use clap::ArgMatches;
use clap::error::{ContextKind, ErrorKind};
use clap_complete::Shell;
use std::ffi::OsString;
use std::path::PathBuf;
use std::process::ExitCode;
use terminal::{Status, Terminal, tell};

/// Whose process a command runs in.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Host {
    /// The main thread may become one of the run's for good. That spares starting a thread, and the
    /// allocator serves the main one fastest.
    Program,
    #[cfg(feature = "python")]
    Python,
}

/// Runs the `dropwise` command with the process's arguments.
pub fn main() -> ExitCode {
    ExitCode::from(run_with(&std::env::args_os().collect::<Vec<_>>(), Host::Program))
}

/// `words` start with the program's name. Returns the exit status.
pub(crate) fn run_with(words: &[OsString], host: Host) -> u8 {
    let status = match arguments::parser(words.get(1)).try_get_matches_from(words) {
        Ok(matches) => dispatch(&matches, words, host).unwrap_or_else(|error| {
            tell("error", &Dialect::CommandLine.error(&error));
            if error.is_bad_input() { Status::BadInput } else { Status::Failed }
        }),
        Err(usage) => report_usage(&usage, words),
    };
    status as u8
}

fn dispatch(matches: &ArgMatches, words: &[OsString], host: Host) -> Result<Status> {
    let (name, matches) = matches.subcommand().expect("the parser requires a command");
    if name == "fluid" && matches.get_flag("list") {
        return fluid_list::run(&Options::parse(|name| arguments::option_text(matches, name))?);
    }
    if let Some(command) = COMMANDS.into_iter().find(|command| command.spec().name == name) {
        let (mut plan, mut options) = arguments::read_run(command, matches)?;
        options.arguments =
            words[1..].iter().map(|word| word.to_string_lossy().into_owned()).collect();
        return on_threads(options.threads, host, || run(&mut plan, &options));
    }

    if name == "join" {
        return join::run(matches);
    }
    if name == "validate" {
        let options = Options::parse(|name| arguments::option_text(matches, name))?;
        let report = arguments::option_text(matches, "report").map(PathBuf::from);
        return on_threads(options.threads, host, || validate::run(&options, report.as_deref()));
    }

    let shell = matches.get_one::<Shell>("shell").expect("it is required");
    let mut script = Vec::new();
    clap_complete::generate(*shell, &mut arguments::parser(None), "dropwise", &mut script);
    Terminal::new().standard_output().write(&script)?;
    Ok(Status::Done)
}

fn run(plan: &mut Plan, options: &Options) -> Result<Status> {
    let mut terminal = Terminal::new();
    let Summary { failure, file_error } =
        batch::run(plan, options, terminal.standard_output(), &mut terminal)?;
    drop(terminal);

    if let Some(failure) = &failure {
        tell("error", failure);
    }
    match (file_error, failure) {
        (Some(error), _) => Err(error),
        (None, Some(_)) => Ok(Status::Failed),
        (None, None) => Ok(Status::Done),
    }
}

fn on_threads(
    threads: Option<usize>,
    host: Host,
    work: impl FnOnce() -> Result<Status> + Send,
) -> Result<Status> {
    let mut pool = rayon::ThreadPoolBuilder::new().num_threads(threads.unwrap_or(0));
    if host == Host::Program && rayon::current_thread_index().is_none() {
        pool = pool.use_current_thread();
    }
    pool.build()
        .map_err(|error| Error::Input(format!("--threads: cannot start that many: {error}")))?
        .install(work)
}

/// Help goes out as it is; a mistake becomes one line, like any other bad input.
fn report_usage(usage: &clap::Error, words: &[OsString]) -> Status {
    if let Some(message) = synonym_hint(usage, words) {
        tell("error", &message);
    } else if usage.use_stderr()
        && usage.kind() != ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand
    {
        let text = usage.to_string();
        let lines = text
            .lines()
            .take_while(|line| !line.starts_with("Usage:") && !line.starts_with("For more"));
        let words: Vec<&str> = lines.flat_map(str::split_whitespace).skip(1).collect();
        tell("error", &(words.join(" ").replace(" tip:", ";") + " (see --help)"));
    } else {
        usage.print().ok();
    }
    if usage.use_stderr() { Status::BadInput } else { Status::Done }
}

/// Offers the right name for an unknown flag that is a synonym of a known one.
fn synonym_hint(usage: &clap::Error, words: &[OsString]) -> Option<String> {
    let is_unknown = usage.kind() == ErrorKind::UnknownArgument;
    let typed = usage.get(ContextKind::InvalidArg).filter(|_| is_unknown)?.to_string();
    let name = words.get(1)?;
    let command = COMMANDS.into_iter().find(|command| name == command.spec().name)?;
    let flag = meant_flag(typed.strip_prefix('-')?, command.spec().flags)?;
    let meant = flag.spelling(Dialect::CommandLine);
    Some(format!("unexpected argument '{typed}' found; did you mean '{meant}'? (see --help)"))
}
