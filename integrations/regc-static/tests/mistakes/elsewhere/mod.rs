macro_rules! fixed_name {
    () => {
        regc::regex!(include_str!("name.re"))
    };
}
