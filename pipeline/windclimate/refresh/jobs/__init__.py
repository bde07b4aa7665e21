"""The steps of a refresh, in order: read, intake, tracks, stations, network, publish. The flows call these."""
