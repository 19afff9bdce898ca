// Talks to the server, and tells the user when that fails.
"use strict";

const byId = (id) => document.getElementById(id);

function address(path, parameters = {}) {
  const token = new URLSearchParams(location.search).get("token");
  return `${path}?${new URLSearchParams({ token, ...parameters })}`;
}

// Resolves to the server's reply. A failure has `error`, and `lost` if the server did not answer.
async function request(path, parameters, options) {
  try {
    const response = await fetch(address(path, parameters), options);
    const isJson = response.headers.get("Content-Type") === "application/json";
    return isJson ? await response.json() : { error: await response.text() };
  } catch {
    const error = "reportgen has stopped answering. To keep your work, copy it from Design file, then run reportgen serve again.";
    return { error, lost: true };
  }
}

function tell(text) {
  byId("message").hidden = !text;
  byId("message-text").textContent = text || "";
}

byId("dismiss").addEventListener("click", () => tell(""));
