"""The subcommands of `provercal-sim`."""
