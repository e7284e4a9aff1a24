"""Users' files in, a study out."""
