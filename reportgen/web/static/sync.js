// Sends edits in order, and asks for each stage of the answer. A reply for an older revision is never shown.
"use strict";

const QUIET_MS = 250; // the slow stages wait for a pause in the typing
const UNSENT = address("unsent"); // its name in this tab's storage, which holds for one run of the server
const SLOW_STAGES = { results: "figures", compare: "changes", documents: "documents" };

const sync = {
  state: { revision: -1 }, // the server's last word
  queue: [], // edits not yet acknowledged; the first may be under way
  asked: new Set(), // stages asked for at this revision
  typingIn: null, // the control whose text is the user's, and not to be replaced
  refused: new Set(), // controls whose text the server did not take
  tab: "results",
  timer: 0,
};

// Queue an edit. Resolves to the reply, or to nothing if a later keystroke took its place.
function send(edit, control) {
  return new Promise((resolve) => {
    const last = sync.queue.at(-1);
    if (control && sync.queue.length > 1 && last.control === control) sync.queue.pop().resolve();
    sync.queue.push({ edit, control, resolve });
    rememberUnsent();
    if (control) byId("answer").classList.add("working");
    if (sync.queue.length === 1) sendQueue();
  });
}

// Keystrokes that are still on their way must outlive a reload.
function rememberUnsent() {
  const typed = sync.queue.filter(({ control }) => control).map(({ edit }) => edit);
  sessionStorage.setItem(UNSENT, JSON.stringify(typed));
}

function post({ file, ...edit }) {
  const body = JSON.stringify({ ...edit, revision: sync.state.revision });
  if (file) return request("/table", { name: file.name, edit: body }, { method: "POST", body: file });
  return request("/edit", {}, { method: "POST", body, headers: { "Content-Type": "application/json" } });
}

async function sendQueue() {
  while (sync.queue.length) {
    const { edit, control, resolve } = sync.queue[0];
    const reply = await post(edit);
    sync.queue.shift();
    if (reply.error && reply.parts) {
      // Another tab got there first, so what is queued here was meant for a text that is gone.
      for (const dropped of sync.queue.splice(0)) dropped.resolve();
      sync.typingIn = null;
    }
    if (!reply.lost) rememberUnsent();
    if (control) sync.refused[reply.parts ? "delete" : "add"](control);
    if (reply.parts) showState(reply);
    if (edit.action !== "save" || reply.lost) tell(reply.error || (edit.action === "paste" && reply.notice));
    showStaleness();
    resolve(reply);
  }
}

function showValues() {
  const isUsers = (control) =>
    control === sync.typingIn || sync.refused.has(control) || sync.queue.some((item) => item.control === control);
  const show = (control, value) => {
    if (control.value !== value && !isUsers(control)) control.value = value;
  };
  for (const control of byId("form").querySelectorAll("[data-value]")) show(control, control.dataset.value);
  show(byId("text"), sync.state.text ?? "");
}

function showStaleness() {
  for (const control of sync.refused) if (!control.isConnected) sync.refused.delete(control);
  byId("answer").classList.toggle("stale", sync.state.stale || sync.refused.size > 0);
  byId("answer").classList.toggle("working", !sync.state.answered || sync.queue.some(({ control }) => control));
}

function showParts(parts) {
  for (const [id, html] of Object.entries(parts)) {
    showPart(id, html);
    byId(id).classList.remove("outdated");
    byId(id).inert = false;
  }
  if (parts.form) showValues();
}

function showState(state) {
  const isNew = state.revision !== sync.state.revision;
  sync.state = { ...state, answered: !isNew && sync.state.answered };
  showParts(state.parts);
  byId("undo").disabled = !state.canUndo;
  showStaleness();
  if (!isNew) return;
  sync.asked.clear();
  for (const id of Object.values(SLOW_STAGES)) byId(id).classList.add("outdated");
  byId("documents").inert = true; // its links are to the design as it was
  clearTimeout(sync.timer);
  ask("numbers").then(() => {
    if (state.revision === sync.state.revision) sync.timer = setTimeout(askSlowStages, QUIET_MS);
  });
}

function askSlowStages() {
  ask(SLOW_STAGES[sync.tab] ?? "figures").then(() => ask("figures"));
}

async function ask(stage) {
  const { revision } = sync.state;
  if (sync.asked.has(stage) || (stage !== "numbers" && !sync.state.answered)) return;
  sync.asked.add(stage);
  const reply = await request(`/stage/${stage}`, { revision });
  if (revision !== sync.state.revision) return;
  if (reply.superseded) return catchUp();
  if (reply.error) return tell(reply.error);
  showParts(reply.parts);
  Object.assign(sync.state, { stale: reply.stale, answered: true });
  showStaleness();
}

// Take the server's state, unless an edit of our own is about to bring it.
async function catchUp() {
  if (sync.queue.length) return;
  const { revision } = sync.state;
  const state = await request("/state");
  if (sync.queue.length || revision !== sync.state.revision) return;
  if (state.error) return tell(state.error);
  if (state.revision !== revision) sync.typingIn = null;
  showState(state);
}

async function start() {
  const unsent = JSON.parse(sessionStorage.getItem(UNSENT) ?? "[]");
  await catchUp();
  if (sync.state.notice) tell(sync.state.notice);
  for (const edit of unsent) send(edit);
}
