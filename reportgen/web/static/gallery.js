// Opens a starter, a file of the folder, or an uploaded file.
"use strict";

async function openDesign(origin, name, body) {
  const unsaved = document.querySelector("main").dataset.unsaved;
  if (unsaved && !confirm(`${unsaved} has changes that are not saved. Discard them?`)) return;
  const reply = await request(`/open/${origin}`, { name }, { method: "POST", body });
  if (reply.error) return tell(reply.error);
  sessionStorage.clear();
  location.assign(address("/"));
}

document.addEventListener("click", (event) => {
  const chosen = event.target.closest("[data-origin]");
  if (chosen) openDesign(chosen.dataset.origin, chosen.dataset.name);
});

byId("upload").addEventListener("change", async ({ target }) => {
  const [file] = target.files;
  if (file) await openDesign("upload", file.name, file);
  target.value = "";
});
