//! The modules of the Haskell library. A line of `library/modules.tsv` has the modules to import, an
//! expression, and what GHC 9.0.2 prints for it.

mod shell;

use shell::shell;

#[test]
fn each_module_gives_what_ghcs_does() {
    let table = std::fs::read_to_string("tests/library/modules.tsv").unwrap();
    let mut faults = Vec::new();
    for line in table.lines() {
        let [modules, expression, expected] = line.splitn(3, '\t').collect::<Vec<_>>()[..] else {
            panic!("{line}")
        };
        let imports: String = modules
            .split(';')
            .map(|module| format!("import {module}\n"))
            .collect();
        let quoted = expression.replace('\'', r"'\''");
        let ran = shell(
            &format!("thunkscope run --json --lang hs - -e '{quoted}'"),
            &imports,
        );
        let answer = ran.objects().remove(0);
        if answer["result"].as_str().map(str::trim_end) != Some(expected) {
            faults.push(format!("{line}\n  {answer}\n  {} {}\n", ran.code, ran.err));
        }
    }
    assert!(table.lines().count() > 250);
    assert!(faults.is_empty(), "{}", faults.concat());
}
