// Gives the controls that ipywidgets leaves nameless an accessible name, and lets the keyboard work the sheet.
// It runs once for each panel, with `this` as the panel's style element.
const panel = this.closest(".ew-panel");
if (!panel) return;

function name(element, words) {
  if (words && element.getAttribute("aria-label") !== words) element.setAttribute("aria-label", words);
}

// A logarithmic slider would announce its exponent.
function sayValue(handle) {
  const said = handle.getAttribute("aria-valuetext");
  if (said === handle.dataset.said) return;
  handle.dataset.said = String(Number((10 ** Number(said)).toPrecision(4)));
  handle.setAttribute("aria-valuetext", handle.dataset.said);
}

function update() {
  for (const handle of panel.querySelectorAll(".noUi-handle")) {
    name(handle, handle.closest(".widget-slider").querySelector("label").textContent);
  }
  panel.querySelectorAll(".ew-logarithmic .noUi-handle").forEach(sayValue);
  for (const list of panel.querySelectorAll("select, textarea")) {
    const box = list.closest(".jupyter-widgets");
    name(list, box.querySelector("label").textContent.trim() || box.title || list.title);
  }
  for (const player of panel.querySelectorAll(".widget-play")) {
    player.querySelectorAll("button").forEach((button, index) => name(button, ["Play or pause", "Rewind"][index]));
  }
  for (const canvas of panel.querySelectorAll(".ew-canvas")) {
    canvas.setAttribute("role", "img");
    name(canvas, "3-D picture. Drag to turn it.");
  }
  for (const shown of panel.querySelectorAll(".ew-sheet pre:not([data-met])")) {
    shown.dataset.met = "yes";
    shown.focus({ preventScroll: true });
  }
}

let isDue = false;
new MutationObserver(() => {
  if (isDue) return;
  isDue = true;
  requestAnimationFrame(() => {
    isDue = false;
    update();
  });
}).observe(panel, { subtree: true, childList: true, attributeFilter: ["aria-valuetext"] });
update();

// JupyterLab takes Esc on its way down from the document, so this listens from the window.
function closeSheet(event) {
  if (!panel.isConnected) window.removeEventListener("keydown", closeSheet, true);
  const sheet = event.target.closest?.(".ew-sheet");
  if (event.key !== "Escape" || !sheet || !panel.contains(sheet)) return;
  event.stopPropagation();
  sheet.querySelector(".ew-close").click();
  sheet.closest(".ew-columns").querySelector(".ew-share button:enabled").focus({ preventScroll: true });
}
window.addEventListener("keydown", closeSheet, true);
