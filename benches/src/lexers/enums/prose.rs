#[derive(Logos, Clone, Copy)]
#[logos(skip r"[ \t\r\n]+")]
pub enum Token {
    #[regex(r"\pL+(?:'\pL+)?")]
    Word = 1,
    #[regex("[0-9]+")]
    Number,
    #[regex("[.!?]+")]
    Stop,
    #[regex(".", priority = 0)]
    Other,
}
