"""The page after an upload: a card for each file, each new device and the period, saved together."""
