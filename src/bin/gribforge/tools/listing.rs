//! What `ls` and `get` share: their flags, and a line of keys and values for each field.

use std::path::PathBuf;
use std::sync::OnceLock;

use clap::Args;
use gribforge::internal::Order;

use super::probe::{Probe, Request, Sample};
use crate::console::{self, say};
use crate::failure::{Failure, Outcome};
use crate::input::{Field, GridOptions, Pass, ReportStyle, Selection};
use crate::keys::{Assignments, Columns, Layout, Row, Table, parse_order};

#[derive(Args)]
pub struct Listing {
    #[command(flatten)]
    pub columns: Columns,
    #[command(flatten)]
    selection: Selection,
    #[command(flatten)]
    pub assignments: Assignments,
    /// Sort the fields, such as by "step:i asc, shortName desc"
    #[arg(short = 'B', long = "order-by", value_name = "ORDER", value_parser = parse_order)]
    order: Option<Order>,
    /// Print the values at the 4 nearest grid points, or with 1 at the nearest. With a land-sea
    /// mask file, choose the nearest land point
    #[arg(short = 'l', long, value_name = "LAT,LON[,1|4[,MASK]]", allow_hyphen_values = true)]
    nearest: Option<Request>,
    #[command(flatten)]
    grid: GridOptions,
    /// Print the value with this index, from 0
    #[arg(short = 'i', long, allow_negative_numbers = true)]
    index: Option<i64>,
    /// Keep each message's GTS header, for the keys gts_TTAAii, gts_CCCC and gts_ddhh00
    #[arg(short = 'g', long)]
    gts_header: bool,
    /// With -M, load only the sections before the data
    #[arg(short = 'x', long)]
    headers_only: bool,
    /// The files to read, with - for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
}

impl Listing {
    pub fn pass(&self, report_style: ReportStyle, is_tolerant: bool) -> Pass<'_> {
        let (order, access) =
            (self.order.as_ref(), self.selection.access_for_keys(self.headers_only));
        Pass {
            order,
            access,
            report_style,
            is_tolerant,
            keeps_bulletin_headers: self.gts_header,
            ..Pass::new(&self.files, &self.selection)
        }
    }

    pub fn probe(&self) -> Outcome<Option<Probe<'_>>> {
        let grids = self.grid.read()?;
        self.nearest.as_ref().map(|request| Probe::new(request, grids)).transpose()
    }

    /// Prints the lines. With [`ReportStyle::Summary`] they get a heading and a legend too.
    pub fn print(&self, layout: Layout, report_style: ReportStyle) -> Outcome {
        let is_for_people = report_style == ReportStyle::Summary;
        let (probe, table, mut last_sample) = (self.probe()?, OnceLock::new(), None);
        let totals = self.pass(report_style, layout.is_tolerant).run_after(
            |first| {
                let made = self.columns.table(&first.message, layout)?;
                let table = table.get_or_init(|| made);
                if is_for_people { say!("{}", self.heading(table)) } else { Ok(()) }
            },
            |mut field| {
                self.assignments.apply(&mut field, layout.is_tolerant)?;
                self.row(table.wait(), probe.as_ref(), &field)
            },
            |(row, sample)| {
                last_sample = sample;
                row.print()
            },
        )?;
        if let Some(probe) = probe.filter(|_| is_for_people) {
            console::print(probe.legend(last_sample))?;
        }
        totals.exit_status()
    }

    fn heading(&self, table: &Table) -> String {
        let nearest = match &self.nearest {
            Some(request) if request.wants_all_four => "       value1  value2  value3  value4 ",
            Some(_) => " value ",
            None => "",
        };
        let indexed = self.index.map(|index| format!("        value({index}) "));
        table.heading() + nearest + &indexed.unwrap_or_default()
    }

    fn row(
        &self,
        table: &Table,
        probe: Option<&Probe>,
        field: &Field,
    ) -> Outcome<(Row, Option<Sample>)> {
        let sample = probe.map(|probe| probe.sample(&field.message)).transpose()?;
        let mut row = table.row(field);
        if let Some((probe, sample)) = probe.zip(sample) {
            table.extend(&mut row, &sample.values[probe.shown(&sample)]);
        }
        if let Some(index) = self.index {
            let count = field.message.size("values")?;
            let Some(index) = usize::try_from(index).ok().filter(|&index| index < count) else {
                let last = count.saturating_sub(1);
                let fault = format!("Invalid index value {index} (should be between 0 and {last})");
                return Err(Failure::new(fault));
            };
            table.extend(&mut row, &field.message.elements("values", &[index])?);
        }
        Ok((row, sample))
    }
}
