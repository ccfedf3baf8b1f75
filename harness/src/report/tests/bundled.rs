//! The bundled configs.

use std::path::Path;

use super::Written;
use crate::analyse::fixture::Fixture;
use crate::config::{ConfigFile, Metric};
use crate::plan::{Form, Overrides, Plan};

#[test]
fn every_bundled_config_plans_and_reports() {
    let names: Vec<&str> = crate::bundled::configs().map(|(name, _)| name).collect();
    for wanted in ["cse", "cpr", "grin", "strictness", "flow", "ablation", "ghc"] {
        assert!(names.contains(&wanted), "{wanted}");
    }
    for name in names {
        let scratch = tempfile::tempdir().unwrap();
        let plan = ConfigFile::open(Path::new(name))
            .and_then(|file| Plan::new(&file, &Overrides::default(), scratch.path()))
            .unwrap_or_else(|error| panic!("{error:#}"));
        let programs: Vec<&str> = plan.programs.iter().map(|program| &*program.name).collect();
        let mut run = Fixture::new(&programs, &[&plan.variants[plan.baseline].name]);
        for (info, program) in run.info.programs.iter_mut().zip(&plan.programs) {
            info.suite = program.suite.clone();
        }
        (run.info.variants, run.info.design) = (plan.variants, plan.design);
        run.info.config = plan.config;
        for cell in 0..programs.len() * run.info.variants.len() {
            for metric in run.info.config.measure.metrics.clone() {
                run.add(cell % programs.len(), cell / programs.len(), metric, &[1.0 + cell as f64]);
            }
        }
        let written = Written::of(&run);
        assert!(!written.read("report.md").contains("none of the programs"), "{name}");
        for table in run.info.config.report.tables.keys() {
            assert!(written.has(&format!("tables/{table}.tex")), "{name} {table}");
        }
    }
}

/// Given the paper's rows as measurements, both our columns and the paper's sum up as it does.
#[test]
fn the_summary_of_the_cpr_papers_table_is_the_printed_one() {
    let config = ConfigFile::open(Path::new("cpr")).unwrap().config;
    let rows = config.report.published["table2"].data.rows.clone();
    let variants: Vec<&String> = config.variants.keys().collect();
    let mut run = Fixture::new(&rows.keys().collect::<Vec<_>>(), &variants);
    // The geometric mean of the printed times is -2.93%, where the paper says 2.8%.
    let expected = [
        (Metric::Time, "CPU time", [-2.93, -30.8, 5.4]),
        (Metric::Allocation, "Allocation", [-5.39, -61.9, 17.2]),
        (Metric::Instructions, "Instructions", [-1.29, -15.8, 2.8]),
        (Metric::CacheReadMisses, "Read misses", [-8.93, -60.4, 8.5]),
        (Metric::CacheWriteMisses, "Write misses", [-4.92, -48.5, 13.3]),
    ];
    for (program, (folder, figures)) in rows.iter().enumerate() {
        let info = &mut run.info.programs[program];
        (info.form, info.folder) = (Form::Makefile, folder.clone());
        for ((metric, ..), figure) in expected.iter().zip(figures) {
            run.add(program, 0, *metric, &[100.0]);
            run.add(program, 1, *metric, &[100.0 + figure.unwrap()]);
        }
    }
    run.info.config = config.clone();
    let written = Written::of(&run);
    for (_, title, summary) in expected {
        for (row, figure) in ["Geometric mean", "Min", "Max"].into_iter().zip(summary) {
            for side in ["ours", "paper"] {
                let found = written.number("table2", row, &format!("{title}: {side} (%)"));
                assert!((found - figure).abs() < 0.005, "{row} of {title}, {side}: {found}");
            }
        }
    }
    assert!(written.read("tables/table2.md").contains("cover 33 programs"));
}
