"""What all readers share: decoding, characters, numerals, expressions and messages."""
