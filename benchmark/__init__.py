"""Measures accuracy, time and memory on simulated contests. Times are ratios to a floor taken in the same run."""
