"""What any endpoint is put through: its margin, its decision rule and its size."""
