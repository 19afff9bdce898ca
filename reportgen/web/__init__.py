"""The form: a page on the user's own computer that edits a design file and shows what follows from it."""
