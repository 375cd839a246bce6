- rule:
    name: F001
    message: The line is longer than 120 characters.
    flags: re.M
    patterns:
      - ^[^\n]{121,}
- rule:
    name: F002
    message: Name the loop's variable after what it holds.
    patterns:
      - '{% for (\w+, )*one\b'
