//! The page of `explain --html`, driven in headless Chromium.

use std::process::Command;

use crate::hygiene::{NASTY, nasty_automaton};
use crate::support::{Scratch, has_tool, regc, run};

/// Opens `page`, runs `script` as its reader would act, and gives the lines that it logged.
fn drive(page: &str, script: &str) -> Vec<String> {
    let scratch = Scratch::new();
    let reader = format!(
        "<script>const lines = [], log = line => lines.push(line), get = id => document.getElementById(id);
        const count = selector => document.querySelectorAll(selector).length;
        const type = text => {{ get('input').value = text; get('input').dispatchEvent(new Event('input')); log(get('run').textContent); }};
        {script}
        document.body.textContent = 'LOG' + JSON.stringify(lines) + 'LOG';</script></body>"
    );
    let file = scratch.file("page.html", page.replace("</body>", &reader));
    let mut chromium = Command::new("chromium");
    chromium.args([
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
    ]);
    // Chromium's sandbox does not start for root.
    if Command::new("id").arg("-u").output().is_ok_and(|id| id.stdout == b"0\n") {
        chromium.arg("--no-sandbox");
    }
    let dom = run(
        chromium
            .arg(format!("--user-data-dir={}", scratch.path("profile")))
            .arg("--dump-dom")
            .arg(format!("file://{file}")),
        b"",
    )
    .ok();
    serde_json::from_str(dom.split("LOG").nth(1).unwrap())
        .unwrap_or_else(|_| panic!("the page's script failed:\n{dom}"))
}

#[test]
fn the_page_steps_through_the_construction_and_runs_a_string() {
    let page = regc(["explain", "--html", "(ab∪aba)*"]).ok();
    assert!(["src=", "href=", "http", "@import"].iter().all(|outside| !page.contains(outside)));
    if !has_tool("chromium", "--version") {
        return;
    }
    let script = "const see = () => log(`${get('position').textContent}; ${count('#dfa .state:not(.hidden)')} states; ${count('#nfa .to')} lit; ${get('step').textContent}`);
        see(); get('next').click(); see(); get('last').click(); see(); get('back').click(); get('first').click(); see();
        ['abaab', 'abb', 'x'].forEach(type);";
    let expected = [
        "step 1 of 9; 1 states; 5 lit; start: E({0}) = {0,1,2,5,10}",
        "step 2 of 9; 2 states; 2 lit; δ({0,1,2,5,10}, a) = {3,6}    new",
        "step 9 of 9; 5 states; 7 lit; δ({1,2,3,5,6,8,9,10}, b) = {1,2,4,5,7,9,10}    E({4,7})",
        "step 1 of 9; 1 states; 5 lit; start: E({0}) = {0,1,2,5,10}",
        "accept: {0,1,2,5,10} → {3,6} → {1,2,4,5,7,9,10} → {1,2,3,5,6,8,9,10} → {3,6} → {1,2,4,5,7,9,10}",
        "reject: {0,1,2,5,10} → {3,6} → {1,2,4,5,7,9,10} → ∅",
        "reject: {0,1,2,5,10} → ∅",
    ];
    assert_eq!(drive(&page, script), expected);
}

#[test]
fn names_and_patterns_add_nothing_to_the_page() {
    let scratch = Scratch::new();
    let pages = [
        regc(["explain", "--html", "-f", &nasty_automaton(&scratch)]).ok(),
        regc(["explain", "--html", "--syntax=regex", &regex::escape(NASTY)]).ok(),
    ];
    for page in pages {
        assert!(
            page.matches("</script>").count() == 2
                && !page.contains("<b>")
                && !page.contains('\u{202E}')
        );
        if has_tool("chromium", "--version") {
            assert_eq!(
                drive(
                    &page,
                    "log(`${count('script')} ${count('b')} ${get('position').textContent.slice(0, 6)}`);"
                ),
                ["3 0 step 1"]
            );
        }
    }
}
