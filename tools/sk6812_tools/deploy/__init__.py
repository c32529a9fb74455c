"""Private. Puts the library, a profile and an app on a board, and builds the bundles."""
