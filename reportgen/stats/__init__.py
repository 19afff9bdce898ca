"""Mathematics: numbers in, numbers out. Higher is always better here, and a positive z favours the test arm."""
