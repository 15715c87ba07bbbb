"""What every method shares: the checked sample, filters, null laws, results and errors."""
