//! From the text of a TOML or JSON file to a tree.
//!
//! The text is first rewritten, line for line, as strict TOML in which every value is a string.
//! So `True`, `No Slip`, `−1` and `0,8` all get past the parser, and are then understood or refused
//! by the code that reads form fields. JSON becomes one inline table.

use super::limits::{MAX_CASE_BYTES, MAX_KEYS, MAX_NESTING};
use super::node::{Node, Value};
use super::problem::{Checked, Problem, excerpt};
use super::text::{closing_quotes, tidy};
use toml::Spanned;
use toml::de::{DeTable, DeValue};

/// The tree of a whole file.
pub(super) fn parse_document(text: &str) -> Checked<Node> {
    check_length(text.len())?;
    let text = tidy(text);
    let first = text.lines().map(str::trim).find(|line| !line.is_empty() && !is_comment(line));
    let empty = || Problem::new("the case is empty", "`sharpfront case stationary` prints one");
    parse(&text, first.ok_or_else(empty)?.starts_with('{'))
}

/// The tree of one setting's value.
pub(super) fn parse_value(text: &str) -> Checked<Node> {
    let text = tidy(text);
    let text = text.trim();
    if text.starts_with(['[', '{']) {
        let mut node = parse(text, true).map_err(|problem| Problem { line: None, ..problem })?;
        forget_lines(&mut node);
        return Ok(node);
    }
    let mut inner = text.chars();
    let quoted = inner.next().zip(inner.next_back());
    let quoted = quoted.is_some_and(|(first, last)| closing_quotes(first).contains(&last));
    Ok(Value::Text(if quoted { inner.as_str() } else { text }.into()).into())
}

pub(super) fn check_length(bytes: usize) -> Checked {
    if bytes <= MAX_CASE_BYTES {
        return Ok(());
    }
    let message = format!("a case file may hold {} MB at most", MAX_CASE_BYTES / 1_000_000);
    Err(Problem::new(message, "keep a large surface in its own file, named by `mesh`"))
}

fn parse(text: &str, is_value: bool) -> Checked<Node> {
    if text.matches(['=', ':']).nth(MAX_KEYS).is_some() {
        return Err(Problem::new(format!("there are over {MAX_KEYS} keys"), "give a case file"));
    }
    let strict = Rewriter::run(text, is_value)?;
    let ends: Vec<usize> = strict.match_indices('\n').map(|(offset, _)| offset).collect();
    let line_of = |offset: usize| ends.partition_point(|&end| end < offset) + 1;
    let table = DeTable::parse(&strict).map_err(|error| {
        let line = error.span().map(|span| line_of(span.start));
        let typed = line.and_then(|line| text.lines().nth(line - 1)).unwrap_or("");
        syntax_problem(error.message(), typed).on(line)
    })?;
    let root = Spanned::new(table.span(), DeValue::Table(table.into_inner()));
    let mut root = convert(root, &line_of);
    match &mut root.value {
        Value::Table(entries) if is_value && entries.len() == 1 => Ok(entries.remove(0).1),
        _ => Ok(root),
    }
}

fn syntax_problem(reason: &str, typed: &str) -> Problem {
    let digit_comma_digit =
        |c: &[u8]| c[0].is_ascii_digit() && c[1] == b',' && c[2].is_ascii_digit();
    let cure = if typed.as_bytes().windows(3).any(digit_comma_digit) {
        "if that is a decimal comma, write a decimal point"
    } else if reason.contains("duplicate") {
        "give each key and each [table] once"
    } else if typed.contains('\\') {
        "write a path with forward slashes, or in 'single quotes'"
    } else {
        "write `key = value`, and close every quote and bracket"
    };
    let key = typed.split_once(['=', ':']).map_or("", |(key, _)| key.trim().trim_matches('"'));
    Problem::new(format!("cannot read `{}` ({reason})", excerpt(typed.trim())), cure)
        .at(&excerpt(key))
}

fn convert(value: Spanned<DeValue>, line_of: &impl Fn(usize) -> usize) -> Node {
    let line = Some(line_of(value.span().start));
    let value = match value.into_inner() {
        DeValue::String(text) if text == NULL => Value::Null,
        DeValue::String(text) => Value::Text(text.into()),
        DeValue::Array(items) => {
            Value::List(items.into_iter().map(|item| convert(item, line_of)).collect())
        }
        DeValue::Table(table) => {
            let mut entries: Vec<_> = table.into_iter().collect();
            entries.sort_by_key(|(key, _)| key.span().start);
            let entry = |(key, value): (Spanned<toml::de::DeString>, _)| {
                (key.into_inner().into(), convert(value, line_of))
            };
            Value::Table(entries.into_iter().map(entry).collect())
        }
        other => Value::Text(other.type_str().into()),
    };
    Node { value, line }
}

fn forget_lines(node: &mut Node) {
    node.line = None;
    match &mut node.value {
        Value::List(items) => items.iter_mut().for_each(forget_lines),
        Value::Table(entries) => entries.iter_mut().for_each(|(_, node)| forget_lines(node)),
        _ => {}
    }
}

/// The fence of a Markdown code block counts as one, since it is often copied along.
fn is_comment(text: &str) -> bool {
    ["#", "//", "```"].iter().any(|mark| text.starts_with(mark))
}

/// Stands for JSON's `null`, which TOML lacks.
const NULL: &str = "\0null";

struct Rewriter<'a> {
    rest: &'a str,
    out: String,
    /// The brackets that are open.
    open: Vec<char>,
    expects_value: bool,
}

impl<'a> Rewriter<'a> {
    fn run(text: &'a str, is_value: bool) -> Checked<String> {
        let mut this =
            Self { rest: text, out: String::new(), open: vec![], expects_value: is_value };
        let mut unnamed = is_value;
        while let Some(c) = this.rest.chars().next() {
            if unnamed && matches!(c, '[' | '{') {
                this.out.push_str("value = ");
                (unnamed, this.expects_value) = (false, true);
            }
            this.token(c);
            if this.open.len() > MAX_NESTING {
                let message = format!("brackets nest more than {MAX_NESTING} deep");
                let line = this.out.matches('\n').count() + 1;
                return Err(Problem::new(message, "close each one").on(Some(line)));
            }
        }
        Ok(this.out)
    }

    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        taken
    }

    fn line(&self) -> &'a str {
        self.rest.split('\n').next().unwrap_or("")
    }

    fn token(&mut self, c: char) {
        if is_comment(self.rest) {
            self.take(self.line().len());
            return;
        }
        let mut written = c;
        match c {
            '\n' if self.open.is_empty() => self.expects_value = false,
            '\n' => {}
            _ if c.is_whitespace() => written = ' ',
            '=' | ':' if !self.expects_value => (written, self.expects_value) = ('=', true),
            '[' | '{' if self.expects_value => {
                self.open.push(c);
                self.expects_value = c == '[';
            }
            ']' | '}' => {
                self.open.pop();
                self.expects_value = false;
            }
            ',' => self.expects_value = self.open.last() == Some(&'['),
            _ if !closing_quotes(c).is_empty() => return self.string(c),
            _ if self.expects_value => return self.bare_value(),
            _ if c.is_alphanumeric() => return self.bare_key(),
            _ => {}
        }
        self.take(c.len_utf8());
        self.out.push(written);
    }

    fn write(&mut self, text: &str) {
        self.out.push_str(&quote(text));
    }

    fn bare_key(&mut self) {
        let is_part = |c: char| c.is_alphanumeric() || " _".contains(c) || super::text::is_dash(c);
        let key = self.take(self.rest.find(|c| !is_part(c)).unwrap_or(self.rest.len()));
        self.write(key.trim_end());
    }

    fn bare_value(&mut self) {
        let ends: &[char] =
            if self.open.is_empty() { &['\n', '#'] } else { &['\n', '#', ',', ']', '}'] };
        let value = &self.rest[..self.rest.find(ends).unwrap_or(self.rest.len())];
        let value = self.take(value.find(" //").unwrap_or(value.len())).trim_end();
        self.write(if value.eq_ignore_ascii_case("null") { NULL } else { value });
    }

    fn string(&mut self, opening: char) {
        if let Some(fence) = ["\"\"\"", "'''"].into_iter().find(|&f| self.rest.starts_with(f)) {
            let length = self.rest[3..].find(fence).map_or(self.rest.len(), |end| end + 6);
            let whole = self.take(length);
            return self.out.push_str(whole);
        }
        let start = opening.len_utf8();
        let Some((end, closing)) = closing_quote(&self.rest[start..], opening) else {
            // Left open, for the parser to report.
            self.take(self.line().len());
            return self.out.push('"');
        };
        let whole = self.take(start + end + closing.len_utf8());
        if opening != '"' || closing != '"' {
            return self.write(&whole[start..start + end]);
        }
        match serde_json::from_str::<String>(whole) {
            Ok(text) => self.write(&text),
            Err(_) => self.out.push_str(whole),
        }
    }
}

/// Where a string ends on this line: at a straight quote like its first if it has one, so that
/// typographic quotes may stand inside it.
fn closing_quote(text: &str, opening: char) -> Option<(usize, char)> {
    let line = || text.char_indices().take_while(|&(_, c)| c != '\n');
    let mut escaped = false;
    let exact = |&(_, c): &(usize, char)| {
        let found = c == opening && !escaped;
        escaped = opening == '"' && c == '\\' && !escaped;
        found
    };
    let straight = if opening.is_ascii() { line().find(exact) } else { None };
    straight.or_else(|| line().find(|(_, c)| closing_quotes(opening).contains(c)))
}

/// `text` as a TOML string.
pub(super) fn quote(text: &str) -> String {
    serde_json::Value::from(text).to_string().replace('\u{7f}', "\\u007f")
}
