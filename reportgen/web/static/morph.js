// Brings a part of the page up to date in place, so that focus, caret, scrolling and open sections are kept.
"use strict";

function copyAttributes(element, model) {
  const isUsers = (name) => name === "open"; // whether a section is unfolded
  for (const { name } of [...element.attributes]) {
    if (!model.hasAttribute(name) && !isUsers(name)) element.removeAttribute(name);
  }
  for (const { name, value } of model.attributes) {
    if (element.getAttribute(name) !== value && !isUsers(name)) element.setAttribute(name, value);
  }
}

function morph(parent, model) {
  // Children are matched by id, and those without one in order.
  const named = new Map([...parent.children].filter((child) => child.id).map((child) => [child.id, child]));
  const unnamed = [...parent.childNodes].filter((child) => !child.id);
  const wanted = [...model.childNodes].map((fresh) => {
    const old = fresh.id ? named.get(fresh.id) : unnamed.shift();
    if (old?.nodeName !== fresh.nodeName || fresh.nodeName === "svg") return fresh;
    if (old.nodeType !== Node.ELEMENT_NODE) {
      if (old.nodeValue !== fresh.nodeValue) old.nodeValue = fresh.nodeValue;
    } else if (!old.isEqualNode(fresh)) {
      copyAttributes(old, fresh);
      morph(old, fresh);
    }
    return old;
  });
  const kept = new Set(wanted);
  for (const child of [...parent.childNodes]) if (!kept.has(child)) child.remove();

  // Moving an element would take the focus from it, so everything else moves around the one that has it.
  let next = parent.firstChild;
  for (const child of wanted) {
    if (child === next || child.contains(document.activeElement)) next = child.nextSibling;
    else parent.insertBefore(child, next);
  }
}

function showPart(id, html) {
  const template = document.createElement("template");
  template.innerHTML = html;
  morph(byId(id), template.content);
  for (const element of byId(id).querySelectorAll("[data-style]")) element.style.cssText = element.dataset.style;
}
