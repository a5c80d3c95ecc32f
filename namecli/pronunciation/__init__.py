"""From letters to phonemes."""
