"""From speeds as measured to the reference speed: the 3 s gust at 10 m over open terrain."""
