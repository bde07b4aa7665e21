"""The main job: its plan, its cache and its jobs. It holds no science."""
