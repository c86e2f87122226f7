"""People's files into typed frames, and downloads of published data."""
