"""Read a file, a DataFrame or cells as a Station, in three stages: sources, layout, meaning."""
