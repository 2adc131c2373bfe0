follow_sources = files()
