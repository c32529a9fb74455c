"""Live pixels from other programs. Import `ddp`, `e131`, `artnet`, `adalight` or `receiver`."""
