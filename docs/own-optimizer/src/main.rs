use bezfit_job::{Methods, MethodsOptions, Progress};
use bezfit_methods::bezfit_optim::{Error, Optimizer, Problem, Report};
use bezfit_methods::{bezfit_corners::chord, nelder_mead::SearchedCubics, pipeline::Pipeline};

type Cost<'a> = dyn FnMut(&[f64]) -> f64 + 'a;

/// Compass search: steps along each axis, and halves the step when none helps.
struct Compass;

impl Optimizer for Compass {
    fn minimize(&self, cost: &mut Cost<'_>, problem: &Problem) -> Result<Report, Error> {
        let mut found = Report::new(problem.start.clone(), cost(&problem.start));
        let mut step = *problem.bounds[0].end();
        while step > 1e-3 {
            let before = found.cost;
            let axes = 0..found.best.len();
            for (axis, change) in axes.flat_map(|axis| [(axis, step), (axis, -step)]) {
                let mut trial = found.best.clone();
                trial[axis] += change;
                let value = cost(&trial);
                if value < found.cost {
                    found = Report::new(trial, value);
                }
            }
            step *= if found.cost < before { 1.0 } else { 0.5 };
        }
        Ok(found)
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let file = std::env::args().nth(1).ok_or("name an image or points")?;
    let cubics = SearchedCubics::default().with_optimizer(Compass);
    let mut methods = Methods::new(&MethodsOptions::default())?;
    methods.add_row("compass", Pipeline::new(chord::Options::default(), cubics));
    methods.add_input(&file, std::fs::read(&file)?)?;
    print!("{}", methods.run(&Progress::default())?);
    Ok(())
}
