// Every page works without this script, except for suggestions that come from the server.
import { enhanceChoices } from "./choices.js";
import { enhanceUploads } from "./uploads.js";

function enhance() {
  enhanceChoices();
  enhanceUploads();
  const errors = document.querySelector("[data-errors]");
  const first = document.querySelector("[data-main-form] :is(input:not([type=hidden]), select, textarea):not([hidden])");
  (errors ?? first)?.focus();
}

async function watchJob(card) {
  const response = await fetch(card.dataset.job).catch(() => null);
  if (response?.redirected) return;
  if (response?.ok) {
    const job = await response.json();
    if (job.is_finished) return location.reload();
    if (job.total) card.querySelector("progress").value = job.percent;
  }
  setTimeout(watchJob, 700, card);
}

function closeMenus(except) {
  for (const menu of document.querySelectorAll("details.menu[open]")) {
    if (!menu.contains(except)) menu.open = false;
  }
}

// A section of the menu stays as the user left it, unless it holds the current page.
function rememberFold(section) {
  const key = `menu:${section.dataset.section}`;
  const kept = localStorage.getItem(key);
  if (kept && !section.querySelector("[aria-current]")) section.open = kept === "open";
  section.querySelector("summary").addEventListener("click", () => localStorage.setItem(key, section.open ? "folded" : "open"));
}

document.addEventListener("click", (event) => closeMenus(event.target));
document.addEventListener("focusin", (event) => closeMenus(event.target));
document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") {
    event.target.closest("details.menu")?.querySelector("summary").focus();
    closeMenus(null);
  }
});

// A second click must not send a form twice.
document.addEventListener("submit", (event) => {
  const form = event.target;
  if (form.method !== "post" || event.defaultPrevented) return;
  if (Date.now() - (form.sentAt ?? 0) < 3000) event.preventDefault();
  form.sentAt = Date.now();
});

if (matchMedia("(max-width: 56rem)").matches) {
  document.querySelector("[data-folds-on-phone]")?.removeAttribute("open");
}
matchMedia("(max-width: 56rem)").addEventListener("change", (event) => {
  document.querySelector("[data-folds-on-phone]")?.toggleAttribute("open", !event.matches);
});
document.querySelectorAll("[data-job]").forEach(watchJob);
// Sent by uploads.js when it has put a form with errors in the place of the old one.
document.addEventListener("form-replaced", enhance);
enhance();
document.querySelectorAll("[data-section]").forEach(rememberFold);
