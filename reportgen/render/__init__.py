"""From `Results` and figures to documents. The words are in the templates; this package lays them out."""
