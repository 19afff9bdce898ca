"""From a `Design` to frozen `Results`: margin, size, sensitivity, scenarios and findings."""
