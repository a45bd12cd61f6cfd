//! Literate Haskell (Report 10.4): code is on lines that start with `>`, or between `\begin{code}`
//! and `\end{code}`.

/// The text with spaces in place of its prose, so that each byte of code stays where it was.
pub fn code_of(text: &str) -> String {
    let mut code = String::with_capacity(text.len());
    let mut is_in_environment = false;
    for line in text.split_inclusive('\n') {
        if line.starts_with("\\end{code}") {
            is_in_environment = false;
        }
        if is_in_environment {
            code.push_str(line);
        } else if let Some(rest) = line.strip_prefix('>') {
            code.push(' ');
            code.push_str(rest);
        } else {
            code.extend(
                line.bytes()
                    .map(|byte| if byte == b'\n' { '\n' } else { ' ' }),
            );
            is_in_environment = line.trim() == "\\begin{code}" || line.starts_with("\\begin{code}");
        }
    }
    code
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn prose_becomes_spaces_of_the_same_length() {
        let text = "é\n> a = 1\n\\begin{code}\nb = 2\n\\end{code}\nc";
        assert_eq!(
            code_of(text),
            "  \n  a = 1\n            \nb = 2\n          \n "
        );
    }
}
