"""What the paper compares CCSPEA with, and the pairs that only those algorithms use."""
