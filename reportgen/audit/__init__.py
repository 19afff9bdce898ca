"""The audit trail: building with a manifest, and verify, diff and qualify."""
