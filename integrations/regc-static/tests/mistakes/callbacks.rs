use regc::logos::Logos;

#[derive(Logos)]
#[logos(skip(" ", |_| 1u8))]
enum Token {
    #[regex("[0-9]+", |lex| lex.slice())]
    Number(u64),
}

fn main() {}
