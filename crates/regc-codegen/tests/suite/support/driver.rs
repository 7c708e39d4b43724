// The program that runs emitted code. Each record on standard input is a module's number, a
// length and an input; each answer is a line. `emitted.rs` appends the `answer` function.

#![allow(unused_macros)]

#[cfg(not(target_arch = "wasm32"))]
mod system {
    pub fn read_all() -> Vec<u8> {
        let mut all = Vec::new();
        std::io::Read::read_to_end(&mut std::io::stdin(), &mut all).unwrap();
        all
    }

    pub fn print(line: &str) {
        println!("{line}");
    }
}

/// `.ci/run-wasm.js` has the other side.
#[cfg(target_arch = "wasm32")]
mod system {
    #[link(wasm_import_module = "host")]
    unsafe extern "C" {
        safe fn input_length() -> usize;
        fn read_input(to: *mut u8);
        fn print_line(from: *const u8, length: usize);
    }

    pub fn read_all() -> Vec<u8> {
        let mut all = vec![0; input_length()];
        // SAFETY: it writes as many bytes as the input has.
        unsafe { read_input(all.as_mut_ptr()) };
        all
    }

    pub fn print(line: &str) {
        // SAFETY: it reads only the line.
        unsafe { print_line(line.as_ptr(), line.len()) }
    }
}

/// Whole-input matching, with a check that the other forms of it agree.
macro_rules! accepts {
    ($m:ident, $input:expr) => {{
        let input = $input;
        let accepted = emitted::$m::accepts(input);
        assert_eq!(emitted::$m::accepts_const(input), accepted);
        for split in (0..=input.len()).step_by(1 + input.len() / 32 * 7) {
            let mut matcher = emitted::$m::Matcher::new();
            matcher.feed(&input[..split]);
            let was_dead = matcher.is_dead();
            matcher.feed(&input[split..]);
            assert_eq!(matcher.is_accepting(), accepted, "split at {split}");
            assert!(!was_dead || (matcher.is_dead() && !accepted), "dead at {split}");
        }
        accepted.to_string()
    }};
}

macro_rules! is_dead {
    ($m:ident, $input:expr) => {{
        let mut matcher = emitted::$m::Matcher::new();
        matcher.feed($input);
        matcher.is_dead().to_string()
    }};
}

macro_rules! search {
    ($m:ident, $input:expr) => {{
        use emitted::$m as m;
        let input = $input;
        let spans: Vec<_> = m::find_iter(input).collect();
        let from: Vec<_> = (0..=input.len().min(12)).map(|at| m::find_at(input, at)).collect();
        let groups: Vec<Vec<_>> = m::captures_iter(input).map(|c| (0..m::GROUPS).map(|i| c.get(i)).collect()).collect();
        assert_eq!((m::find(input), m::is_match(input)), (spans.first().cloned(), !spans.is_empty()));
        assert_eq!((m::find_at(input, input.len() + 1), m::find_at(input, usize::MAX)), (None, None));
        format!("{spans:?} {from:?} {groups:?}")
    }};
}

/// As `search!`, for a text in which searches begin only between characters.
macro_rules! search_text {
    ($m:ident, $input:expr) => {{
        use emitted::$m as m;
        let text = str::from_utf8($input).unwrap();
        let spans: Vec<_> = m::find_iter(text).collect();
        let starts = (0..=text.len().min(12)).filter(|&at| text.is_char_boundary(at));
        let from: Vec<_> = starts.map(|at| m::find_at(text, at)).collect();
        let groups: Vec<Vec<_>> = m::captures_iter(text).map(|c| (0..m::GROUPS).map(|i| c.get(i)).collect()).collect();
        assert_eq!((m::find(text), m::is_match(text)), (spans.first().cloned(), !spans.is_empty()));
        assert_eq!((m::find_at(text, text.len() + 1), m::find_at(text, usize::MAX)), (None, None));
        format!("{spans:?} {from:?} {groups:?}")
    }};
}

/// The same by the `regex` API.
macro_rules! search_by_regex {
    ($m:ident, $input:expr) => {{
        let regex = &emitted::$m::REGEX;
        let text = str::from_utf8($input).unwrap();
        let spans: Vec<_> = regex.find_iter(text).map(|found| found.range()).collect();
        let starts = (0..=text.len().min(12)).filter(|&at| text.is_char_boundary(at));
        let from: Vec<_> = starts.map(|at| Some(regex.find_at(text, at)?.range())).collect();
        let groups: Vec<Vec<_>> = regex.captures_iter(text).map(|c| c.iter().map(|group| Some(group?.range())).collect()).collect();
        assert_eq!(regex.is_match(text), !spans.is_empty());
        format!("{spans:?} {from:?} {groups:?}")
    }};
}

/// Whether a set matches, the members that do, and its first match.
macro_rules! set_in_short {
    ($m:ident, $input:expr) => {{
        let set = emitted::$m::REGEX_SET;
        let text = str::from_utf8($input).unwrap();
        let first = set.find_iter(text).next().map(|(member, found)| (member, found.range()));
        format!("{} {:?} {first:?}", set.is_match(text), set.matches(text).iter().collect::<Vec<_>>())
    }};
}

macro_rules! text_regex {
    ($m:ident, $input:expr) => {
        probe_regex!(emitted::re, &emitted::$m::REGEX, str::from_utf8($input).unwrap(), std::convert::identity)
    };
}

macro_rules! bytes_regex {
    ($m:ident, $input:expr) => {
        probe_regex!(emitted::re::bytes, &emitted::$m::REGEX, $input, str::as_bytes)
    };
}

macro_rules! bytes_set {
    ($m:ident, $input:expr) => {{
        let set = emitted::$m::REGEX_SET;
        let input = $input;
        let found: Vec<_> = set.find_iter(input).map(|(member, found)| (member, found.range())).collect();
        format!("{} {found:?}", probe_set!(set, input))
    }};
}

macro_rules! text_set {
    ($m:ident, $input:expr) => {
        bytes_set!($m, str::from_utf8($input).unwrap())
    };
}

/// The tokens, with a check that chunks of several sizes give the same.
macro_rules! tokens {
    ($m:ident, $input:expr) => {{
        use emitted::$m as m;
        let input = $input;
        let tokens: Vec<_> = m::tokens(input).collect();
        for chunk in [1, 3, 50] {
            let mut stream = m::Stream::new();
            let mut streamed = Vec::new();
            let mut used = 0;
            let mut end = 0;
            loop {
                match stream.step(&input[used..end], end == input.len()) {
                    m::Step::Token(token, span) => {
                        streamed.push((token, used + span.start..used + span.end));
                        used += span.end;
                    }
                    m::Step::NeedMore(count) => {
                        used += count;
                        end = input.len().min(end + chunk);
                    }
                    m::Step::End => break,
                }
            }
            assert_eq!(streamed, tokens, "chunks of {chunk}");
        }
        format!("{tokens:?}")
    }};
}

/// The same, with a check that a `BufferedStream` gives each token as soon as a `Stream` does.
macro_rules! buffered_tokens {
    ($m:ident, $input:expr) => {{
        use emitted::$m as m;
        let input = $input;
        for (chunk, capacity) in [(1, 0), (3, 16), (50, 70)] {
            let mut buffered = m::BufferedStream::new(vec![0; capacity]);
            let mut stream = m::Stream::new();
            let mut used = 0;
            let mut fed = 0;
            let mut is_finished = false;
            loop {
                match (buffered.step(), stream.step(&input[used..fed], is_finished)) {
                    (m::BufferedStep::Token(token, span), m::Step::Token(expected, inside)) => {
                        let start = used + inside.start;
                        used += inside.end;
                        assert_eq!((token, span), (expected, start as u64..used as u64), "chunks of {chunk}");
                        assert_eq!((buffered.slice(), buffered.mode()), (&input[start..used], stream.mode()));
                        assert_eq!(buffered.line_column(), m::line_column(input, start));
                    }
                    (m::BufferedStep::NeedMore, m::Step::NeedMore(count)) if fed == input.len() => {
                        used += count;
                        is_finished = true;
                        buffered.finish();
                    }
                    (m::BufferedStep::NeedMore, m::Step::NeedMore(count)) => {
                        used += count;
                        let taken = buffered.feed(&input[fed..input.len().min(fed + chunk)]);
                        assert!(taken > 0);
                        fed += taken;
                    }
                    (m::BufferedStep::Full, m::Step::NeedMore(0)) => {
                        buffered.replace_buffer(vec![0; 2 * (fed - used) + 1]).unwrap();
                    }
                    (m::BufferedStep::End, m::Step::End) => break,
                    steps => panic!("{steps:?} after {fed} bytes in chunks of {chunk}"),
                }
            }
        }
        tokens!($m, input)
    }};
}

const ROOM: usize = 1 << 21;

/// Memory with an unreadable page on each side, so that a read past an input crashes.
#[cfg(target_os = "linux")]
fn guarded() -> &'static mut [u8] {
    unsafe extern "C" {
        fn mmap(address: *mut u8, length: usize, protection: i32, flags: i32, file: i32, offset: i64) -> *mut u8;
        fn mprotect(address: *mut u8, length: usize, protection: i32) -> i32;
    }
    let guard = 1 << 16;
    let read_write = 3;
    let private_anonymous = 0x22;
    // SAFETY: the mapping is new and never unmapped, and the slice is its accessible middle.
    unsafe {
        let start = mmap(std::ptr::null_mut(), ROOM + 2 * guard, 0, private_anonymous, -1, 0).wrapping_add(guard);
        assert_eq!(mprotect(start, ROOM, read_write), 0);
        std::slice::from_raw_parts_mut(start, ROOM)
    }
}

#[cfg(not(target_os = "linux"))]
fn guarded() -> &'static mut [u8] {
    vec![0; ROOM].leak()
}

fn main() {
    let records = system::read_all();
    let memory = guarded();
    let mut rest = &records[..];
    for count in 0.. {
        let Some((header, tail)) = rest.split_first_chunk::<8>() else { break };
        let [module, length] = [0, 4].map(|at| u32::from_le_bytes(header[at..at + 4].try_into().unwrap()) as usize);
        // Against each guard page, and at another alignment for each record.
        let answers = [ROOM - length, 0, 1 + count % 64].map(|start| {
            memory[start..start + length].copy_from_slice(&tail[..length]);
            answer(module, &memory[start..start + length])
        });
        assert!(answers.iter().all(|each| *each == answers[0]), "the answer depends on the address");
        system::print(&answers[0]);
        rest = &tail[length..];
    }
}
