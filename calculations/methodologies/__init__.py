"""The methodology versions. Each is a declaration, `vNN.py`, beside its data, `vNN.toml`."""
