//! `--ascii`: a finished frame with each of the app's own symbols swapped for a plain one.

use ratatui::buffer::Buffer;

pub fn convert(buffer: &mut Buffer) {
    for cell in &mut buffer.content {
        if let Some(symbol) = cell.symbol().chars().next()
            && !symbol.is_ascii()
        {
            cell.set_char(plain(symbol));
        }
    }
}

fn plain(symbol: char) -> char {
    match symbol {
        'λ' => '\\',
        '─' | '╶' | '╴' | '·' => '-',
        '━' | '╼' | '╾' => '=',
        '┄' => '.',
        '╌' | '╎' | '┇' => ':',
        '│' | '┃' | '╷' | '╵' | '╽' | '╿' => '|',
        '\u{2500}'..='\u{257f}' => '+',
        '→' | '▶' | '›' => '>',
        '←' | '◀' | '‹' => '<',
        '↑' => '^',
        '↓' | '▼' => 'v',
        '…' => '~',
        '▁' | '▂' => '_',
        '▃' | '▄' | '▅' => 'o',
        '▆' | '▇' | '█' => 'O',
        '■' | '●' | '•' => '*',
        'Ω' => 'W',
        '⊥' => '_',
        '↦' => '>',
        '□' => '_',
        '⇓' => 'v',
        'Γ' => 'G',
        '✓' => '+',
        '✗' => 'x',
        '—' => '-',
        '⋆' => '*',
        '⋄' => '%',
        '∘' | '↺' => 'o',
        '⇒' => '>',
        'α' | 'τ' => 't',
        '∀' => 'A',
        '≐' => '=',
        '₀'..='₉' => char::from(b'0' + (symbol as u32 - '₀' as u32) as u8),
        '⏎' => '/',
        '⟨' | '≤' => '<',
        '⟩' => '>',
        '⟦' => '[',
        '⟧' => ']',
        '¬' => '!',
        '∧' => '&',
        '∨' => '|',
        'σ' => 's',
        'φ' => 'f',
        '∅' => '0',
        '▲' => '^',
        _ => '?',
    }
}
