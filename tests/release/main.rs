//! A Rust client of release 1.0.0 that names each of its public items, with its type.
//!
//! If this file stops compiling, so do users' programs: mend the library, and never this file.

#![expect(dead_code, reason = "most of it is for the compiler alone")]
#![allow(clippy::type_complexity, reason = "signatures are spelt out")]

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::slice::ChunksExact;
use std::str::FromStr;

use inhomog::fit::{self, Band, Bound, Candidate, Curve, Envelope, Estimate, Options, Report};
use inhomog::mobility::Walk;
use inhomog::summaries::{self, IndexInfo, IntensityMap, QuadratTest, Summary};
use inhomog::theory::{self, Quantity, QuantityInfo};
use inhomog::{Edge, Error, ErrorKind, Measure, Model, ModelInfo, Parameter, Pattern, Result};
use inhomog::{Shape, Term, Transform, Window, limits};

type Name = &'static str;
type Parameters = &'static [Parameter];
type Values = Result<Vec<f64>>;
type Ring = Vec<[f64; 2]>;

/// Compiles only if the argument has the type `T`.
fn is<T>(_: T) {}

#[test]
fn a_seed_keeps_its_layout() -> Result<()> {
    let model: Model = "matern2:radius=40".parse()?;
    let layout = model.generate(&"1000x500".parse()?, Some(12), 7)?;
    assert_eq!(
        layout.coords()[..2],
        [469.80972979436444, 477.38580862030386]
    );
    assert_eq!(
        layout.parameter("parent_intensity"),
        Some(0.000025323468160115947)
    );
    assert_eq!(model.to_string(), "matern2:radius=40");
    Ok(())
}

#[test]
fn closures_and_errors_work() -> Result<()> {
    let model = Model::from_density(|point: &[f64]| point[0], 9.0)?;
    let window = Window::new_box(&[0.0, 0.0], &[9.0, 9.0])?;
    let layout = inhomog::with_progress(|_: f64| true, || model.generate(&window, Some(5), 1))?;
    assert_eq!(layout.count(), 5);
    let error = "clustre".parse::<Model>().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidArgument);
    Ok(())
}

// What follows is checked by the compiler, and never called.

fn geometry() {
    is::<fn(&[f64], &[f64]) -> Result<Window>>(Window::new_box);
    is::<fn(f64, f64, f64) -> Result<Window>>(Window::disc);
    is::<fn(&[Ring]) -> Result<Window>>(Window::polygon);
    is::<fn(&[f64], usize) -> Result<Window>>(Window::around);
    is::<fn(&Window) -> usize>(Window::dimension);
    is::<[fn(&Window) -> &[f64]; 2]>([Window::lower, Window::upper]);
    is::<fn(&Window) -> Shape>(Window::shape);
    is::<fn(&Window) -> f64>(Window::volume);
    is::<fn(&Window, &[f64]) -> bool>(Window::contains);
    is::<fn(&Window, &[f64]) -> f64>(Window::boundary_distance);
    is::<fn(Edge) -> Name>(Edge::name);

    is::<fn(&Window, Vec<f64>) -> Result<Pattern>>(Pattern::new);
    is::<[fn(&Pattern) -> usize; 2]>([Pattern::count, Pattern::dimension]);
    is::<fn(&Pattern) -> &Window>(Pattern::window);
    is::<fn(&Pattern) -> &[f64]>(Pattern::coords);
    is::<fn(&Pattern) -> ChunksExact<f64>>(Pattern::points);
    is::<fn(&Pattern) -> &[(Name, f64)]>(Pattern::parameters);
    is::<fn(&Pattern, &str) -> Option<f64>>(Pattern::parameter);
    is::<fn(&Pattern, f64) -> Result<Pattern>>(Pattern::merged);
    is::<fn(&Pattern, Edge, u64) -> Result<Pattern>>(Pattern::voronoi_step);
    is::<fn(&Pattern, Transform) -> Result<Pattern>>(Pattern::transformed);
    is::<fn(&Pattern, &Pattern) -> Result<Pattern>>(Pattern::superposed);
    is::<fn(&Pattern, f64, u64) -> Result<Pattern>>(Pattern::thinned);
    is::<fn(&Pattern, &str, usize, u64) -> Result<(Pattern, Vec<usize>)>>(Pattern::place_users);
}

fn models() {
    is::<fn(&Model) -> Name>(Model::name);
    is::<fn(&Model, &str) -> Option<f64>>(Model::number);
    is::<fn(&Model, &str, f64) -> Result<Model>>(Model::with);
    is::<fn(&Model, &str, &str) -> Result<Model>>(Model::with_text);
    is::<fn(&Model, &str, &[f64]) -> Result<Model>>(Model::with_list);
    is::<fn(&Model, &Window, Option<usize>, u64) -> Result<Pattern>>(Model::generate);
    is::<fn(&[f64], &[usize]) -> Result<Model>>(Model::from_weights);
    is::<fn(&Pattern, Option<f64>) -> Result<Model>>(Model::from_kernel_estimate);
    is::<fn(&Pattern, Measure) -> Result<Model>>(Model::matching);
    is::<fn(&Model, &str, usize, &[f64]) -> Values>(Model::theoretical_summary);

    is::<fn() -> &'static [&'static ModelInfo]>(inhomog::catalog);
    is::<[fn(&ModelInfo) -> Name; 3]>([
        ModelInfo::name,
        ModelInfo::description,
        ModelInfo::example,
    ]);
    is::<fn(&ModelInfo) -> &'static [Name]>(ModelInfo::aliases);
    is::<fn(&ModelInfo) -> Parameters>(ModelInfo::parameters);
    is::<[fn(&Parameter) -> Name; 2]>([Parameter::name, Parameter::description]);
    is::<fn(&Parameter) -> Option<Name>>(Parameter::default);
    is::<fn(&Parameter) -> String>(Parameter::accepts);

    is::<fn(&Pattern, &str, f64, u64) -> Result<Walk>>(Walk::new);
    is::<fn(&mut Walk) -> Result<()>>(Walk::step);
    is::<fn(&Walk) -> &Pattern>(Walk::pattern);
    is::<fn(&Walk) -> f64>(Walk::time);
}

fn estimates(map: IntensityMap, test: QuadratTest) {
    is::<&[Measure]>(Measure::ALL);
    is::<fn(Measure) -> Name>(Measure::name);
    is::<fn(Term) -> Name>(Term::name);
    is::<fn(&Pattern, Measure) -> Result<f64>>(Pattern::measure);
    is::<fn(&Pattern) -> Result<(f64, Term)>>(Pattern::extended_wrap_around);
    is::<fn(&Pattern, f64, Edge, Option<usize>) -> Result<f64>>(Pattern::misr);
    is::<fn(&Pattern, &Summary, &[f64]) -> Values>(Pattern::summary);
    is::<fn(&Pattern, &str) -> Result<f64>>(Pattern::index);

    is::<[Name; 6]>(Summary::NAMES);
    is::<[fn(&Summary) -> Name; 2]>([Summary::name, Summary::correction]);
    is::<fn(&Summary) -> Parameters>(Summary::parameters);
    is::<fn(&Summary, &str, f64) -> Result<Summary>>(Summary::with);
    is::<fn(&Summary, &Pattern) -> Vec<f64>>(Summary::default_radii);
    is::<fn(&Summary, f64, usize, f64) -> f64>(Summary::poisson);
    is::<&[IndexInfo]>(summaries::INDICES);
    is::<[fn(&IndexInfo) -> Name; 2]>([IndexInfo::name, IndexInfo::description]);
    is::<fn(&IndexInfo) -> Parameters>(IndexInfo::parameters);

    is::<fn(&Pattern, &[usize]) -> Result<IntensityMap>>(summaries::quadrat_intensity);
    is::<fn(&Pattern, Option<f64>, &[usize]) -> Result<IntensityMap>>(summaries::kernel_intensity);
    is::<(Vec<usize>, Vec<f64>, Option<f64>)>((map.cells, map.values, map.bandwidth));
    is::<fn(&Pattern, &[usize]) -> Result<QuadratTest>>(summaries::quadrat_test);
    is::<[f64; 3]>([test.statistic, test.p_value, test.least_expected]);
    is::<usize>(test.degrees_of_freedom);
}

fn quantities() {
    is::<fn() -> &'static [&'static QuantityInfo]>(theory::quantities);
    is::<[fn(&QuantityInfo) -> Name; 3]>([
        QuantityInfo::name,
        QuantityInfo::description,
        QuantityInfo::example,
    ]);
    is::<fn(&QuantityInfo) -> Parameters>(QuantityInfo::parameters);
    is::<fn(&Quantity) -> Name>(Quantity::name);
    is::<fn(&Quantity, &str) -> Option<f64>>(Quantity::number);
    is::<fn(&Quantity) -> Option<Name>>(Quantity::argument);
    is::<fn(&Quantity, &str, f64) -> Result<Quantity>>(Quantity::with);
    is::<fn(&Quantity) -> Result<f64>>(Quantity::value);
    is::<fn(&Quantity, &[f64]) -> Values>(Quantity::curve);
    is::<fn(&Quantity) -> Values>(Quantity::default_arguments);
}

fn reports(options: Options, report: Report, candidate: Candidate, estimate: Estimate) {
    is::<fn(&Pattern, &Options) -> Result<Report>>(fit::fit);
    is::<[Name; 10]>(fit::DEFAULT_MODELS);
    is::<fn(&mut Options, &str, f64) -> Result<()>>(Options::set);
    is::<fn(&Options) -> Result<()>>(Options::check);
    is::<(Vec<Model>, u64, Summary)>((options.models, options.seed, options.statistic));
    is::<[f64; 4]>([
        options.min_radius,
        options.power,
        options.norm,
        options.level,
    ]);
    is::<[Option<f64>; 2]>([options.max_radius, options.merge]);
    is::<usize>(options.simulations);

    is::<[Option<&Candidate>; 2]>([report.best(), report.candidate("")]);
    is::<(Vec<&Candidate>, String)>((report.simpler(), report.verdict()));
    is::<(Pattern, f64, Options)>((report.sites, report.intensity, report.options));
    is::<(Vec<String>, bool, Option<Model>)>((report.warnings, report.trend, report.inhomogeneous));
    is::<(Vec<Curve>, Vec<Candidate>)>((report.curves, report.candidates));
    is::<fn(&Pattern) -> Result<fit::Stationarity>>(fit::stationarity_test);
    is::<[f64; 2]>([report.stationarity.statistic, report.stationarity.p_value]);

    is::<Option<&Estimate>>(candidate.parameter(""));
    is::<(Name, Option<Model>, bool)>((candidate.name, candidate.model, candidate.passed));
    is::<(Vec<Estimate>, Vec<Envelope>)>((candidate.parameters, candidate.envelopes));
    is::<[Option<f64>; 2]>([candidate.contrast, candidate.p_value]);
    is::<(Option<String>, Option<Pattern>)>((candidate.reason, candidate.example));
    is::<(Name, f64)>((estimate.name, estimate.value));
    is::<(Option<[f64; 2]>, Option<Bound>)>((estimate.interval, estimate.bound));
    is::<fn(Bound) -> Name>(Bound::name);
}

fn curves(curve: Curve, envelope: Envelope, band: Band) {
    is::<fn(&Pattern, &Model, &Summary, &[f64], usize, f64, u64) -> Result<Envelope>>(
        fit::envelope,
    );
    is::<[Summary; 2]>([curve.summary, envelope.summary]);
    is::<[Vec<f64>; 3]>([curve.radii, curve.observed, curve.poisson]);
    is::<[Vec<f64>; 3]>([envelope.radii, envelope.observed, envelope.mean]);
    is::<[Band; 3]>([envelope.pointwise, envelope.deviation, envelope.global]);
    is::<[f64; 2]>([envelope.deviation_p_value, envelope.p_value]);
    is::<(Vec<f64>, Vec<f64>, bool)>((band.lower, band.upper, band.holds));
}

fn settings() {
    is::<fn(usize)>(inhomog::set_thread_limit);
    is::<fn() -> usize>(inhomog::thread_limit);
    is::<fn() -> Name>(inhomog::vector_path);
    is::<[usize; 2]>([limits::MAX_NODES, limits::MAX_CANDIDATES]);
    is::<[usize; 2]>([limits::MAX_POLYGON_VERTICES, limits::MAX_TEXT_BYTES]);
    is::<(u64, f64)>((limits::MAX_PAIRS, limits::MAX_COORDINATE));
    is::<[usize; 2]>([summaries::MAX_RADII, summaries::MAX_CELLS]);
    is::<[usize; 3]>([fit::MAX_SIMULATIONS, fit::MIN_SITES, fit::MAX_SITES]);
}

/// The first four enums can be matched without a wildcard, so they can gain no variant.
fn variants(shape: Shape, edge: Edge, term: Term, bound: Bound) {
    match shape {
        Shape::Box => {}
        Shape::Disc { center, radius } => is::<([f64; 2], f64)>((center, radius)),
        Shape::Polygon(rings) => is::<&[Ring]>(rings),
    }
    let (Edge::Wrap | Edge::Plane | Edge::Border) = edge;
    let (Term::WrapAround | Term::RotatedWrapAround | Term::Correlation | Term::RotatedCorrelation) =
        term;
    let (Bound::Lower | Bound::Upper) = bound;

    use ErrorKind::{Cancelled, Internal, Limit, OutOfMemory, Unreachable, Unsupported};
    is([
        Unsupported,
        Unreachable,
        Limit,
        OutOfMemory,
        Cancelled,
        Internal,
    ]);
    use Measure::{Centered, ExtendedWrapAround, Grid, Ripley, Star, Symmetric};
    is([ExtendedWrapAround, Grid, Ripley, Star, Centered, Symmetric]);
    is([Measure::WrapAround, Measure::Unanchored]);
    is([
        Transform::Translate { x: 0.0, y: 0.0 },
        Transform::Rotate { angle: 0.0 },
        Transform::ToCenter { pull: 0.0 },
        Transform::ToHorizontal { pull: 0.0, seed: 0 },
        Transform::ToDiagonal { pull: 0.0, seed: 0 },
    ]);
}

fn traits() {
    fn shared<T: Clone + Debug + Send + Sync>() {}
    fn value<T: Clone + Debug + PartialEq + Send + Sync>() {}
    fn copy<T: Copy + Debug + PartialEq + Send + Sync>() {}
    fn text<T: FromStr<Err = Error> + Display>() {}
    fn unwinds<T: UnwindSafe + RefUnwindSafe>() {}
    fn choice<T: Copy + Eq + Debug>() {}
    fn key<T: Default + Hash + Eq>() {}
    fn error<T: std::error::Error + Eq>() {}
    fn sent<T: Send>() {}

    // A tuple has a trait if all of its members do.
    shared::<(Report, Quantity, Parameter)>();
    value::<(Window, Pattern, Model, Summary, Error, IntensityMap)>();
    value::<(Options, Candidate, Curve, Envelope, Band)>();
    copy::<(Shape, Transform, QuadratTest, Estimate, fit::Stationarity)>();
    choice::<(Edge, Term, Bound, ErrorKind, Measure)>();
    unwinds::<(Window, Pattern, Error)>();
    is([
        text::<Window>,
        text::<Model>,
        text::<Summary>,
        text::<Quantity>,
        text::<Measure>,
    ]);
    is::<fn(&str) -> Result<Edge>>(Edge::from_str);
    is::<Options>(Options::default());
    key::<Measure>();
    error::<Error>();
    sent::<Walk>();
}
