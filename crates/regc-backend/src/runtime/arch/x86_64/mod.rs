//! x86-64: a file for each level, and their detection.

mod avx2;
mod avx512;
mod cpuid;
mod sse2;

#[cfg(test)]
mod tests {
    use super::cpuid;
    use crate::runtime::arch::{Target, X86_64};

    #[test]
    fn a_level_enables_nothing_that_it_does_not_name() {
        let features = |enabled: &str| {
            let list: Vec<_> =
                enabled.split_terminator(',').map(|name| format!("+{name}")).collect();
            let flag = format!("-Ctarget-feature={}", list.join(","));
            let printed = std::process::Command::new("rustc")
                .args(["--print=cfg", &flag])
                .output()
                .unwrap()
                .stdout;
            let lines = String::from_utf8(printed).unwrap();
            let names = lines.lines().filter_map(|line| line.strip_prefix("target_feature="));
            names.map(|name| name.trim_matches('"').to_string()).collect::<Vec<_>>()
        };
        let baseline = features("");
        assert!(baseline.contains(&"sse2".into()));
        for enabled in
            Target::all().filter(|target| *target.architecture == X86_64).map(Target::enabled)
        {
            let mut implied = features(&enabled);
            implied.retain(|name| {
                !baseline.contains(name) && !enabled.split(',').any(|listed| listed == name)
            });
            assert_eq!(implied, [""; 0], "beside {enabled}");
        }
    }

    #[test]
    fn each_feature_is_detected_as_the_standard_library_detects_it() {
        macro_rules! detected {
        ($($name:tt)*) => { [$(($name, std::arch::is_x86_feature_detected!($name))),*] };
    }
        let by_std = detected!("sse3" "ssse3" "sse4.1" "sse4.2" "popcnt" "avx" "bmi1" "avx2" "bmi2" "fma" "f16c" "avx512f" "avx512bw" "avx512vbmi" "avx512vbmi2" "gfni");
        for target in Target::all() {
            let has = |name| *std::collections::BTreeMap::from(by_std).get(name).unwrap();
            let expected = target.enabled().split_terminator(',').all(has);
            assert_eq!(
                cpuid::has(&cpuid::Cache::new(0), &target.needed()),
                expected,
                "{}",
                target.level.module
            );
        }
    }
}
