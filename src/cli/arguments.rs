//! Builds the argument parser from the commands' flags, and reads a run from its matches.

use crate::batch::Options;
use crate::cases::{
    CaseSource, FlagText, FlagValues, Plan, PlanTexts, RUN_OPTIONS, RunOption, TableFile,
};
use crate::commands::flag::{Flag, Kind};
use crate::commands::{COMMANDS, Command, Spec};
use crate::dialect::Dialect;
use crate::quantity::units::SI;
use crate::{Error, Result};
use clap::builder::{PossibleValue, StringValueParser, TypedValueParser};
use clap::{Arg, ArgAction, ArgMatches, ValueHint, value_parser};
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

const QUANTITIES: &str =
    "A bare number is in SI units, and an angle in degrees. A unit may follow: 10um, 100C, 1atm.
A quantity may be a list 1,2,5, a range 1..10:10 or a logarithmic range 1um..1mm:50log.";

/// If the command is known, the others are left out, as their flags take long to list.
pub(crate) fn parser(first_word: Option<&OsString>) -> clap::Command {
    let is_chosen =
        |command: &&dyn Command| first_word.is_some_and(|word| word == command.spec().name);
    let chosen = COMMANDS.into_iter().find(is_chosen);
    let commands = if chosen.is_some() { chosen.as_slice() } else { &COMMANDS };

    let threads = RUN_OPTIONS.iter().filter(|option| option.name == "threads").map(option_argument);
    let validate = clap::Command::new("validate")
        .about("Compute every validation case afresh, and print each beside its reference")
        .arg(
            Arg::new("report")
                .long("report")
                .value_name("DIR")
                .value_parser(value_parser!(OsString))
                .value_hint(ValueHint::DirPath)
                .help("Also write the tables and figures as DIR/index.html"),
        )
        .args(RUN_OPTIONS[..2].iter().map(option_argument).chain(threads))
        .after_help("Example:\n  dropwise validate --report report");
    let completions = clap::Command::new("completions")
        .about("Print the completion script for a shell")
        .arg(Arg::new("shell").required(true).value_name("SHELL").value_parser(value_parser!(clap_complete::Shell)).help("The shell"))
        .after_help("Example:\n  dropwise completions bash > ~/.local/share/bash-completion/completions/dropwise");
    clap::Command::new("dropwise")
        .version(env!("CARGO_PKG_VERSION"))
        .about(env!("CARGO_PKG_DESCRIPTION"))
        .max_term_width(100)
        .arg_required_else_help(true)
        .subcommand_required(true)
        .subcommands(commands.iter().map(|command| subcommand(command.spec())))
        .subcommands([join(), validate, completions])
        .after_help(format!("{QUANTITIES}\n\nExample:\n  {}", COMMANDS[0].spec().examples[0]))
}

fn join() -> clap::Command {
    let path = |argument: Arg| {
        argument.required(true).value_parser(value_parser!(PathBuf)).value_hint(ValueHint::FilePath)
    };
    clap::Command::new("join")
        .about("Check the finished shards of a run, and join their results and their plots")
        .arg(path(Arg::new("shards")).num_args(1..).value_name("SHARD").help("Each shard's --output, in order"))
        .arg(path(Arg::new("output")).long("output").value_name("FILE").help("Write the whole run's results here"))
        .after_help("Example, after runs with --shard 1/2 --output 1.csv and --shard 2/2 --output 2.csv:\n  dropwise join 1.csv 2.csv --output results.csv")
}

fn run_options(spec: &Spec) -> impl Iterator<Item = &'static RunOption> {
    RUN_OPTIONS.iter().filter(|option| option.applies_to(spec))
}

fn subcommand(spec: &Spec) -> clap::Command {
    let list = Arg::new("list").long("list").action(ArgAction::SetTrue);
    let list = list.help("Print the built-in fluids with their ranges, and compute nothing");
    let inputs = spec
        .flags
        .iter()
        .map(|flag| flag.name)
        .chain(["cases", "plot", "fields", "measured", "fit"]);

    clap::Command::new(spec.name)
        .about(spec.about)
        .args(spec.flags.iter().map(|flag| flag_argument(flag)))
        .args((spec.name == "fluid").then(|| list.conflicts_with_all(inputs)))
        .args(run_options(spec).map(option_argument))
        .after_help(format!("{QUANTITIES}\n\nExamples:\n  {}", spec.examples.join("\n  ")))
}

/// Offers the choices to help and completions, and leaves the checking to the flag, which also
/// takes lists of them.
#[derive(Clone)]
struct Suggest(&'static [&'static str]);

impl TypedValueParser for Suggest {
    type Value = String;

    fn parse_ref(
        &self,
        command: &clap::Command,
        argument: Option<&Arg>,
        value: &OsStr,
    ) -> std::result::Result<String, clap::Error> {
        StringValueParser::new().parse_ref(command, argument, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(self.0.iter().map(PossibleValue::new)))
    }
}

fn flag_argument(flag: &Flag) -> Arg {
    let default = flag.default.map(|default| format!(" [default: {default}]"));
    let help = Dialect::CommandLine.spell(flag.help) + &default.unwrap_or_default();
    let argument = Arg::new(flag.name).help(help);
    let argument = match flag.kind {
        Kind::Quantity(..) => argument.value_name("VALUE").allow_hyphen_values(true),
        Kind::Choice(choices) => argument.value_name("NAME").value_parser(Suggest(choices)),
        Kind::Path if flag.is_fluid() || !flag.names.is_empty() => {
            argument.value_name("NAME|FILE").value_hint(ValueHint::FilePath)
        }
        Kind::Path | Kind::Frame => argument.value_name("FILE").value_hint(ValueHint::FilePath),
        Kind::LengthUnit => argument.value_name("UNIT"),
        Kind::Entries(form) => {
            argument.value_name(form.syntax).allow_hyphen_values(true).action(ArgAction::Append)
        }
    };
    if flag.positional {
        argument.value_name(flag.spelling(Dialect::CommandLine))
    } else {
        argument.long(flag.name)
    }
}

fn option_argument(option: &RunOption) -> Arg {
    let argument = Arg::new(option.name)
        .long(option.name)
        .help(option.help)
        .help_heading("Run")
        .value_parser(value_parser!(OsString));
    match option.value_name {
        "" => argument.action(ArgAction::Set).num_args(0).default_missing_value(""),
        name if option.repeats() => argument.value_name(name).action(ArgAction::Append),
        name => argument.value_name(name).value_hint(if option.is_path() {
            ValueHint::FilePath
        } else {
            ValueHint::Other
        }),
    }
}

/// An option's text, if the command has that option and it was given.
pub(crate) fn option_text(matches: &ArgMatches, name: &str) -> Option<OsString> {
    matches.try_get_one::<OsString>(name).ok().flatten().cloned()
}

fn option_texts(matches: &ArgMatches, name: &str) -> Vec<String> {
    let given = matches.get_many::<OsString>(name).into_iter().flatten();
    given.map(|text| text.to_string_lossy().into_owned()).collect()
}

pub(crate) fn read_run(
    command: &'static dyn Command,
    matches: &ArgMatches,
) -> Result<(Plan, Options)> {
    let spec = command.spec();
    let mut given = Vec::new();
    for (index, flag) in spec.flags.iter().enumerate() {
        let Some(texts) = matches.get_many::<String>(flag.name) else { continue };
        let texts = texts.cloned().collect();
        let written = if matches!(flag.kind, Kind::Entries(_)) {
            FlagText::Repeated(texts)
        } else {
            FlagText::Alternatives(texts)
        };
        let parsed = FlagValues::parse(spec.flags, index, written, SI, Path::new(""));
        given.push(
            parsed.map_err(|reason| Error::Input(flag.prefixed(Dialect::CommandLine, &reason)))?,
        );
    }
    // Sweeps nest in the order written.
    given.sort_by_key(|given| matches.index_of(spec.flags[given.index].name));

    let texts = PlanTexts {
        columns: option_texts(matches, "column"),
        column_units: option_texts(matches, "column-unit"),
        measured: option_texts(matches, "measured").pop(),
        measured_error: option_texts(matches, "measured-error").pop(),
        fit: option_texts(matches, "fit"),
        fit_by: option_texts(matches, "fit-by").pop(),
    };
    let source = match option_text(matches, "cases").map(PathBuf::from) {
        Some(path) if path.as_os_str() == "-" => {
            CaseSource::Table(TableFile::copied(std::io::stdin(), "standard input")?)
        }
        Some(path) => CaseSource::at(&path)?,
        None => CaseSource::None,
    };
    let plan = Plan::open(command, given, source, &texts, Vec::new(), Dialect::CommandLine)?;

    let from_study = &plan.study_options;
    if let Some((name, _)) =
        from_study.iter().find(|(name, _)| run_options(spec).all(|option| option.name != *name))
    {
        return Err(Error::Input(format!(
            "the study's key `{name}` does not apply to `dropwise {}`",
            spec.name
        )));
    }
    let in_study = |name: &str| {
        from_study.iter().find(|entry| entry.0 == name).map(|entry| OsString::from(&entry.1))
    };
    let mut options = Options::parse(|name| option_text(matches, name).or_else(|| in_study(name)))?;
    options.plan_texts = texts.for_fingerprint();
    Ok((plan, options))
}

#[test]
fn the_parser_is_consistent() {
    parser(None).debug_assert();
}
