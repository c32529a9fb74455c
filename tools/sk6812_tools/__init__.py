"""The PC side of sk6812: simulator, signal analysis, deployment and the command line."""
