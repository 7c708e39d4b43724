#[macro_use]
mod elsewhere;

fn main() {
    fixed_name!();
}
