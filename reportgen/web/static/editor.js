// What each control of the editor does.
"use strict";

const CONTROLS = "input[data-key], select[data-key], textarea[data-key]";
const tabs = [...document.querySelectorAll("[role=tab]")];

function showTab(name) {
  sync.tab = name;
  sessionStorage.setItem("tab", name);
  for (const tab of tabs) {
    const chosen = tab.dataset.tab === name;
    tab.setAttribute("aria-selected", chosen);
    tab.tabIndex = chosen ? 0 : -1;
    byId(`panel-${tab.dataset.tab}`).hidden = !chosen;
  }
  askSlowStages();
}

// Unfold the way to a field or a section, and put the focus there.
function reveal(element, selector = CONTROLS) {
  if (!element) return;
  for (let around = element; around; around = around.parentElement) if (around.matches("details")) around.open = true;
  const isControl = element.matches(CONTROLS);
  const target = isControl ? element : (element.querySelector(selector) ?? element.querySelector("summary, button"));
  target?.focus({ preventScroll: true });
  element.scrollIntoView({ block: element.parentElement.id === "sections" ? "start" : "center" });
}

function showLine(number) {
  showTab("file");
  const text = byId("text");
  const lines = text.value.split("\n");
  const start = lines.slice(0, number - 1).reduce((length, line) => length + line.length + 1, 0);
  text.focus();
  text.setSelectionRange(start, start + (lines[number - 1] ?? "").length);
  text.scrollTop = (number - 4) * parseFloat(getComputedStyle(text).lineHeight);
}

async function act(button) {
  const { action, within } = button.dataset;
  const key = JSON.parse(button.dataset.for);
  const pasted = action === "paste" ? button.closest("details").querySelector("textarea") : null;
  const around = button.closest("details.group")?.parentElement.closest("details.group") ?? byId("sections");
  const reply = await send({ action, key, text: pasted?.value });
  if (reply?.error) return;
  if (action === "add") {
    const items = byId(within)?.querySelectorAll(":scope > .fields > [data-item], :scope > .scroller [data-item]") ?? [];
    reveal([...items].at(-1) ?? byId(within));
  } else if (pasted) {
    if (!reply?.notice) pasted.value = ""; // or else a heading may need mending
  } else if (!button.isConnected) {
    const id = button.id.replace(/:remove$/, "");
    const parent = id.replace(/\/[^/]*$/, "");
    const near = [`${id}:add`, id, `${parent}:add`, `${parent}:name`].map(byId).find(Boolean);
    (near ?? around.querySelector("summary"))?.focus();
  }
}

async function save(name) {
  const reply = await send({ action: "save", text: name });
  if (!reply?.error || reply.lost) return byId("save-dialog").close();
  askForName(name, reply.error);
}

function askForName(name, problem = "") {
  byId("save-name").value = name;
  byId("save-problem").textContent = problem;
  if (!byId("save-dialog").open) byId("save-dialog").showModal();
  byId("save-name").select();
}

function saveOrAsk() {
  if (sync.state.isNew) askForName(sync.state.name);
  else save(sync.state.name);
}

document.addEventListener("input", ({ target }) => {
  if (target.matches(CONTROLS)) {
    sync.typingIn = target.matches("select") ? null : target;
    send({ action: "type", key: JSON.parse(target.dataset.key), text: target.value }, target);
  } else if (target === byId("text")) {
    sync.typingIn = target;
    send({ action: "write", text: target.value }, target);
  }
});

// Several cells of a spreadsheet would all land in one, so they go to the box that reads a table.
document.addEventListener("paste", (event) => {
  const text = event.clipboardData.getData("text");
  if (!event.target.matches(".grid input") || !/[\t\n]/.test(text.trim())) return;
  event.preventDefault();
  const box = event.target.closest("details.group").querySelector(".import textarea");
  if (!box) return tell("That is several cells. Paste them one at a time.");
  box.closest("details").open = true;
  box.value = text;
  box.focus();
  tell("That is several cells. See that they start with a header row, then press “Use the pasted table”.");
});

document.addEventListener("focusout", ({ target }) => {
  if (target !== sync.typingIn) return;
  sync.typingIn = null;
  showValues();
});

document.addEventListener("change", async ({ target }) => {
  if (!target.dataset.table || !target.files.length) return;
  await send({ action: "paste", key: JSON.parse(target.dataset.table), file: target.files[0] });
  target.value = "";
});

document.addEventListener("click", ({ target }) => {
  const button = target.closest("button");
  const { action, tab, show, line } = button?.dataset ?? {};
  if (action) act(button);
  else if (tab) showTab(tab);
  else if (show) reveal(byId(show) ?? byId(`${show}:absent`), "summary");
  else if (line) showLine(Number(line));
});

document.addEventListener("keydown", (event) => {
  const position = tabs.indexOf(event.target);
  const next = { ArrowRight: position + 1, ArrowLeft: position - 1, Home: 0, End: -1 }[event.key];
  if ((event.ctrlKey || event.metaKey) && event.key === "s") {
    event.preventDefault();
    saveOrAsk();
  } else if (position >= 0 && next !== undefined) {
    const tab = tabs.at(next % tabs.length);
    tab.focus();
    showTab(tab.dataset.tab);
  }
});

function onSubmit(id, handle) {
  byId(id).addEventListener("submit", (event) => {
    event.preventDefault();
    handle();
  });
}

onSubmit("save-form", () => save(byId("save-name").value));
onSubmit("keep", async () => {
  const reply = await send({ action: "keep", text: byId("keep-label").value });
  if (!reply?.error) byId("keep-label").value = "";
});
byId("save").addEventListener("click", saveOrAsk);
byId("save-as").addEventListener("click", () => askForName(sync.state.name));
byId("save-cancel").addEventListener("click", () => byId("save-dialog").close());
byId("undo").addEventListener("click", () => {
  sync.refused.clear();
  sync.typingIn = null;
  send({ action: "undo" });
});
window.addEventListener("focus", catchUp);

showTab(sessionStorage.getItem("tab") ?? "results");
start();
