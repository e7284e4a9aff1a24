"""The Calculator sheet: one antenna in depth, apart from the study."""
