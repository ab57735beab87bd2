//! From the program's name and its arguments to a tool.

use std::collections::BTreeSet;
use std::env;

use clap::error::ErrorKind;
use clap::{Arg, ArgAction, Command, CommandFactory, FromArgMatches, Parser};
use clap_complete::Shell;
use gribforge::ECCODES_VERSION;

use crate::console::{self, say};
use crate::failure::{Failure, Outcome};
use crate::program::{ECCODES_NAMES, eccodes_name};
use crate::tools::{check, compare, convert, copy, count, dump, get, get_data, info, ls, plot};
use crate::tools::{export, filter, histogram, index, levels, set, split, stations, tiles, waves};

/// Lists, changes, checks and plots GRIB files
#[derive(Parser)]
#[command(
    name = "gribforge",
    version,
    after_help = "\
Examples:
  gribforge ls forecast.grib2
  gribforge copy -w shortName=2t forecast.grib2 't_[step].grib2'
  gribforge plot -w shortName=2t,step=24 forecast.grib2 t.png
  gribforge help set"
)]
enum Tool {
    Ls(ls::Ls),
    Get(get::Get),
    Dump(dump::Dump),
    Set(set::Set),
    Copy(copy::Copy),
    Filter(filter::Filter),
    GetData(get_data::GetData),
    Compare(compare::Compare),
    Count(count::Count),
    Histogram(histogram::Histogram),
    Index(index::BuildIndex),
    Split(split::Split),
    Export(export::Export),
    Check(check::Check),
    Convert(convert::Convert),
    Waves(waves::Waves),
    Tiles(tiles::TileMean),
    Levels(levels::Levels),
    Stations(stations::Stations),
    Plot(plot::Plot),
    Info(info::Info),
    /// Print a shell completion script
    #[command(after_help = "\
Examples:
  gribforge completions bash > ~/.local/share/bash-completion/completions/gribforge")]
    Completions {
        /// The shell that will read it
        shell: Shell,
    },
}

fn command() -> Command {
    let tools = BTreeSet::from_iter(ECCODES_NAMES.iter().map(|&(tool, _)| tool));
    tools.into_iter().fold(Tool::command(), |command, tool| {
        command.mut_subcommand(tool, |tool| {
            let flag = Arg::new("version").short('V').action(ArgAction::Version);
            let flag = flag.help("Print the version of ecCodes that this stands in for");
            tool.version(ECCODES_VERSION).disable_version_flag(true).arg(flag)
        })
    })
}

/// The tool under one of ecCodes' names, with the headings that its help has there.
fn as_eccodes_tool(tool: Command, name: &'static str) -> Command {
    let mut tool = tool.bin_name(name);
    // Otherwise an error would show the name of the subcommand too.
    let usage = tool.clone().render_usage().to_string();
    tool = tool.override_usage(usage.trim_start_matches("Usage: ").to_owned());
    if name.starts_with("codes_") || name == "grib_count" {
        return tool;
    }
    tool.help_template(format!(
        "\nNAME\t{name}\n\nDESCRIPTION\n  {{about}}\n\nUSAGE\n  {{usage}}\n{{positionals}}\n\n\
         OPTIONS\n{{options}}\n"
    ))
}

fn parse() -> Result<Tool, clap::Error> {
    let mut arguments: Vec<_> = env::args_os().collect();
    // As with getopt, the last of a repeated flag counts.
    let mut command = command().args_override_self(true);
    if let Some((tool, name)) = eccodes_name() {
        arguments.insert(1, tool.into());
        command = command.mut_subcommand(tool, |tool| as_eccodes_tool(tool, name));
    }
    Tool::from_arg_matches(&command.try_get_matches_from(arguments)?)
}

/// Does what the arguments ask for.
pub fn run() -> Outcome {
    match parse() {
        Ok(Tool::Ls(tool)) => tool.run(),
        Ok(Tool::Get(tool)) => tool.run(),
        Ok(Tool::Dump(tool)) => tool.run(),
        Ok(Tool::Set(tool)) => tool.run(),
        Ok(Tool::Copy(tool)) => tool.run(),
        Ok(Tool::Filter(tool)) => tool.run(),
        Ok(Tool::GetData(tool)) => tool.run(),
        Ok(Tool::Compare(tool)) => tool.run(),
        Ok(Tool::Count(tool)) => tool.run(),
        Ok(Tool::Histogram(tool)) => tool.run(),
        Ok(Tool::Index(tool)) => tool.run(),
        Ok(Tool::Split(tool)) => tool.run(),
        Ok(Tool::Export(tool)) => tool.run(),
        Ok(Tool::Check(tool)) => tool.run(),
        Ok(Tool::Convert(tool)) => tool.run(),
        Ok(Tool::Waves(tool)) => tool.run(),
        Ok(Tool::Tiles(tool)) => tool.run(),
        Ok(Tool::Levels(tool)) => tool.run(),
        Ok(Tool::Stations(tool)) => tool.run(),
        Ok(Tool::Plot(tool)) => tool.run(),
        Ok(Tool::Info(tool)) => tool.run(),
        Ok(Tool::Completions { shell }) => {
            // The generator panics if a write fails, so it is given memory.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut command(), "gribforge", &mut script);
            console::print(script)
        }
        Err(reply) => answer(&reply),
    }
}

/// Prints the help, the version, or what is wrong with the arguments.
fn answer(reply: &clap::Error) -> Outcome {
    let is_version = reply.kind() == ErrorKind::DisplayVersion;
    if is_version && reply.to_string().trim_end().ends_with(ECCODES_VERSION) {
        // Scripts pick the number out of exactly this text.
        return say!("\necCodes Version {}\n", ECCODES_VERSION);
    }
    if let Some((tool, name)) = eccodes_name() {
        // As in ecCodes, the help goes to standard output, with status 1 even if it is asked for.
        let kind = reply.kind();
        if kind == ErrorKind::UnknownArgument {
            console::warn("invalid option");
        }
        if kind != ErrorKind::DisplayHelp {
            reply.print().map_err(console::write_failure)?;
        }
        if let ErrorKind::DisplayHelp
        | ErrorKind::UnknownArgument
        | ErrorKind::MissingRequiredArgument = kind
            && let Some(tool) = command().find_subcommand(tool)
        {
            console::print(as_eccodes_tool(tool.clone(), name).render_help().to_string())?;
        }
        return Err(Failure::already_reported(1));
    }
    reply.print().map_err(console::write_failure)?;
    if reply.use_stderr() { Err(Failure::already_reported(1)) } else { Ok(()) }
}
