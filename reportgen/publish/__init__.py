"""The main job: the documents, their manifest, and the output folder."""
