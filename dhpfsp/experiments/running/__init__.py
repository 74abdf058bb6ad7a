"""Running a study: from its options to a front for each run, kept in the study folder."""
