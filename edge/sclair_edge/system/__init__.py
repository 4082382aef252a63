"""Files, standard error and imports: nothing here knows about writing."""
