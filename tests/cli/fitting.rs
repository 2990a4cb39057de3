//! `fit`: its table, its JSON and its report.

use crate::support::Folder;

const SOUTH: &str =
    "fit sites.csv --where operator=south --window degrees:14.27..14.335,46.6..46.645";

#[test]
fn the_best_model_is_text_that_generate_takes() {
    let folder = Folder::new();
    let call = format!("{SOUTH} --model poisson --model matern2 --statistic G");
    let report = folder.ok(&format!("{call} --json")).json();
    let best = report["best"].as_str().unwrap();
    let candidates = report["candidates"].as_array().unwrap();
    assert_eq!(
        (
            &candidates[0]["name"],
            &candidates[0]["model"],
            &candidates[0]["passed"]
        ),
        (&"matern2".into(), &best.into(), &true.into())
    );
    assert!(candidates[0]["parameters"]["radius"].is_f64() && candidates[0]["contrast"].is_f64());
    assert_eq!(
        (&candidates[1]["name"], &candidates[1]["passed"]),
        (&"poisson".into(), &false.into())
    );
    let table = folder
        .shell(&format!(
            "INHOMOG_THREADS=1 inhomog {call} --report south.html"
        ))
        .out;
    assert_eq!(table.lines().last(), Some(best));

    // The line that the report offers gives a layout of as many nodes as there are sites.
    let page = folder.read("south.html").replace("&#39;", "'");
    let line = page
        .split("<code>inhomog ")
        .nth(1)
        .unwrap()
        .split('<')
        .next()
        .unwrap();
    assert_eq!(folder.ok(line).rows().len(), report["count"]);
    assert!(
        page.contains("ns3::InhomogPositionAllocator")
            && page.contains("initialX")
            && page.contains("global envelope")
    );
}

#[test]
fn the_report_stands_alone_and_keeps_text_as_text() {
    let folder = Folder::new();
    let name = "<img src=x onerror=alert(1)>";
    folder.write(
        "<b>.csv",
        folder
            .read("sites.csv")
            .replace("latitude", "latitude <b>")
            .replace("North", name),
    );
    folder.ok(&format!("fit '<b>.csv' --where 'operator={name}' --model poisson --simulations 39 --report page.html"));
    let page = folder.read("page.html");
    assert!(page.contains("&lt;b&gt;.csv, operator=&lt;img"));
    assert!(page.contains("latitude &lt;b&gt;"));
    for markup in ["<img", "<b>", "<script", "<link", "href=", "url(", "NaN"] {
        assert!(!page.contains(markup), "{markup}");
    }
}

#[test]
fn when_none_passes_there_is_no_best_model() {
    let folder = Folder::new();
    folder.ok("generate thomas:mean_size=12,sigma=15 --window 1000x1000 --count 70 --output clustered.json");
    let call = "fit clustered.json --model poisson --model matern2 --simulations 39 --quiet";
    assert!(
        folder
            .ok(&format!("{call} --json"))
            .says(&["warning:", "80"])
            .json()["best"]
            .is_null()
    );
    assert!(
        folder
            .ok(&format!("{call} --report page.html"))
            .out
            .contains("no best model")
    );
    assert!(!folder.read("page.html").contains("Use the model"));
}

#[test]
fn sites_that_cannot_be_fitted_name_the_cause() {
    let folder = Folder::new();
    let rows = |row: fn(usize) -> String| {
        (0..50)
            .map(row)
            .fold("x,y\n".to_owned(), |text, row| text + &row)
    };
    folder
        .write("few", "x,y\n1,1\n2,5\n7,3\n")
        .fails("fit few --window 99x99", 1, &["3"]);
    folder
        .write("line", rows(|n| format!("{n},{n}\n")))
        .fails("fit line", 1, &["line"]);
    folder
        .write("spot", rows(|_| "4,4\n".into()))
        .fails("fit spot --window 99x99", 1, &["spot"]);
    folder.fails("fit line --window 100..200,0..99", 1, &["holds none"]);
    folder.fails("fit line --simulations 10", 2, &["1/11"]);
    folder.fails("fit line --model ginibr", 2, &["ginibre"]);
}
