"""The wind's structure, from towers and fast records: profiles, turbulence and gust factors."""
