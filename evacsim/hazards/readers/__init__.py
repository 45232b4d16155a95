"""The results of other programs: FDS, CFAST and flooding simulators."""
