"""Running a job: its settings, its progress and its limits."""
