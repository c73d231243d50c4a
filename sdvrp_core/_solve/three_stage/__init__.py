"""The three stages of Uldry, Widmer and Hertz. Numbers in brackets are the study's equations."""
