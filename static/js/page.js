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

function showCurrentEntry() {
  const menu = document.querySelector("nav.side");
  const bottom = menu?.querySelector("[aria-current]")?.getBoundingClientRect().bottom;
  if (bottom > innerHeight) menu.scrollTop = bottom - innerHeight / 2;
}

// The way back to a list leads to the filters, order and page that it was left with.
function rememberList() {
  if (document.querySelector("[data-list]")) sessionStorage.setItem(`list:${location.pathname}`, location.search);
  for (const link of document.querySelectorAll("[data-way-back]")) {
    link.search ||= sessionStorage.getItem(`list:${link.pathname}`) ?? "";
  }
}

// On a phone the filters would fill the first screen. Those in use stay in sight.
function foldFilters() {
  const form = document.querySelector("form.filters:has([data-more-filters])");
  const first = form?.querySelector("[data-field=q]") ?? form?.querySelector(".field");
  const idle = [...(form?.querySelectorAll(".field:not([data-in-use])") ?? [])].filter((field) => field !== first);
  if (idle.length < 2) return;
  const button = form.querySelector("[data-more-filters]");
  for (const field of idle) field.classList.add("idle");
  button.hidden = false;
  button.addEventListener("click", () => {
    for (const field of idle) field.classList.remove("idle");
    idle[0].querySelector("input, select").focus();
    button.remove();
  });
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
  // A field named "method" hides `form.method`.
  if (form.getAttribute("method") !== "post" || event.defaultPrevented) return;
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
foldFilters();
rememberList();
document.querySelectorAll("[data-section]").forEach(rememberFold);
showCurrentEntry();
