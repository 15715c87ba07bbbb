"""Is there long memory? Tests against short memory, and their calibration."""
