"""The boards with an RP2040, on the core of rp2040py."""
