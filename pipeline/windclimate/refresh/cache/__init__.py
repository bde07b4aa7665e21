"""What a refresh keeps so that the next redoes only what changed. Entries are named by a key of all their inputs."""
