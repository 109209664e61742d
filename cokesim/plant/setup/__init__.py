"""From a plant's own figures to a scenario that behaves like its battery."""
