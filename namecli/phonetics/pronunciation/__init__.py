"""From letters to phonemes, and back."""
