"""From `Results` to SVG. Charts are first described as plain data, and only `paint` knows matplotlib."""
