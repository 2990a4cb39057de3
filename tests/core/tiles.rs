//! With `edge=plane` and an intensity, every window is a view of one infinite pattern.

use crate::support::{generate, sorted};

const MODELS: &[&str] = &[
    "uniform:intensity=1",
    "thinning:k=3,radius=1,parent_intensity=1.5",
    "thinning:k=3,radius=1,intensity=1,passes=3",
    "matern1:radius=0.3,intensity=0.3",
    "matern2:radius=0.4,intensity=1",
    "stable:intensity=1,steps=3",
    "stable:intensity=1,steps=2,start=lattice",
];

#[track_caller]
fn assert_fit(model: &str, whole: &str, pieces: &[&str], seed: u64) {
    let view = |window: &str| generate(&format!("{model},edge=plane"), window, None, seed);
    let whole = view(whole);
    let pieces = pieces.iter().map(|piece| view(piece)).collect::<Vec<_>>();
    assert!(whole.count() > 20, "{model} is too sparse to tell");
    assert!(
        sorted(whole.points()) == sorted(pieces.iter().flat_map(|piece| piece.points())),
        "{model} in {}",
        whole.window()
    );
}

#[test]
fn adjacent_windows_fit_together_exactly() {
    for (seed, model) in (0..).zip(MODELS) {
        assert_fit(model, "-300..500", &["-300..0.37", "0.37..500"], seed);
        assert_fit(
            model,
            "-70..130,-3..160",
            &["-70..11.3,-3..160", "11.3..130,-3..8", "11.3..130,8..160"],
            seed,
        );
        assert_fit(
            model,
            "1e7..10000020,-5e6..-4999990",
            &[
                "1e7..10000007,-5e6..-4999990",
                "10000007..10000020,-5e6..-4999990",
            ],
            seed,
        );
        assert_fit(model, "8x6x5", &["8x6x2", "0..8,0..6,2..5"], seed);
    }
}

#[test]
fn the_stable_process_fits_together_after_many_steps() {
    assert_fit(
        "stable:intensity=1",
        "60x200",
        &["30x200", "30..60,0..200"],
        1,
    );
    assert_fit(
        "stable:intensity=1,steps=40",
        "20x10",
        &["9x10", "9..20,0..10"],
        2,
    );
    assert_fit("stable:intensity=1", "40000", &["1234", "1234..40000"], 3);
}

#[test]
fn a_disc_shows_the_same_pattern_as_a_box() {
    for model in MODELS {
        let view = |window: &str| generate(&format!("{model},edge=plane"), window, None, 9);
        let disc = view("disc:x=4,y=-2,radius=9");
        let around = view("-20..20,-20..20");
        assert!(
            sorted(disc.points())
                == sorted(
                    around
                        .points()
                        .filter(|point| disc.window().contains(point))
                ),
            "{model}"
        );
    }
}
