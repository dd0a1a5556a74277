// Files dropped on the page, a progress bar while they are sent, and the chosen files kept after an error.
const fileInput = () => document.querySelector("main input[type=file]");

function setFiles(input, files) {
  const chosen = new DataTransfer();
  for (const file of input.multiple ? files : files.slice(-1)) chosen.items.add(file);
  input.files = chosen.files;
  input.dispatchEvent(new Event("change", { bubbles: true }));
}

function listFiles(input) {
  const list = input.parentElement.querySelector(".chosen");
  list?.replaceChildren(...[...input.files].map((file) => {
    const row = Object.assign(document.createElement("li"), { textContent: file.name });
    const remove = Object.assign(document.createElement("button"), { type: "button", className: "button small", textContent: document.body.dataset.remove });
    remove.setAttribute("aria-label", `${remove.textContent}: ${file.name}`);
    remove.addEventListener("click", () => { setFiles(input, [...input.files].filter((other) => other !== file)); input.focus(); });
    row.append(remove);
    return row;
  }));
}

function showErrors(form, page) {
  const fresh = page.querySelector("main form[enctype]");
  if (!fresh) return document.querySelector("main").replaceChildren(...page.querySelector("main").children);
  const kept = [...form.querySelectorAll("input[type=file]")].map((input) => [input.name, [...input.files]]);
  form.replaceWith(fresh);
  document.dispatchEvent(new Event("form-replaced"));
  for (const [name, files] of kept) if (fresh.elements[name]) setFiles(fresh.elements[name], files);
}

function refuse(form, text) {
  form.querySelector("[data-refusal]")?.remove();
  const note = Object.assign(document.createElement("p"), { className: "note error", textContent: text });
  note.setAttribute("role", "alert");
  note.toggleAttribute("data-refusal");
  form.append(note);
}

// A browser shows no answer that comes before it has sent everything.
function pastTheLimits(form) {
  const files = [...form.querySelectorAll("input[type=file]")].flatMap((input) => [...input.files]);
  const { maxBytes, maxFiles, tooMuch } = form.querySelector("[data-too-much]")?.dataset ?? {};
  return (files.length > maxFiles || files.reduce((sum, file) => sum + file.size, 0) >= maxBytes) && tooMuch;
}

function send(event) {
  event.preventDefault();
  const form = event.target;
  if (form.querySelector("progress")) return;
  const refusal = pastTheLimits(form);
  if (refusal) return refuse(form, refusal);
  const bar = Object.assign(document.createElement("progress"), { max: 1 });
  bar.setAttribute("aria-label", event.submitter?.textContent ?? "");
  form.append(bar);
  const request = new XMLHttpRequest();
  request.open("POST", form.getAttribute("action") ?? location.href);
  request.setRequestHeader("X-Upload", "1");
  request.responseType = "document";
  request.upload.onprogress = ({ loaded, total }) => { bar.value = loaded / total; };
  request.onloadend = () => {
    const next = request.getResponseHeader("X-Location");
    if (next) return location.assign(next);
    bar.remove();
    if (request.response?.querySelector("main")) return showErrors(form, request.response);
    refuse(form, document.body.dataset.sendFailed);
  };
  request.send(new FormData(form, event.submitter));
}

export function enhanceUploads() {
  for (const input of document.querySelectorAll("main input[type=file]")) {
    if (input.multiple) input.after(Object.assign(document.createElement("ul"), { className: "chosen" }));
    if (input === fileInput()) input.after(Object.assign(document.createElement("p"), { className: "help", textContent: document.body.dataset.dropHint }));
    input.addEventListener("change", () => listFiles(input));
  }
  document.querySelector("main form[enctype][data-main-form]")?.addEventListener("submit", send);
}

for (const name of ["dragover", "dragleave", "drop"]) {
  document.addEventListener(name, (event) => {
    const input = event.target.matches?.("input[type=file]") ? event.target : fileInput();
    if (!input || !event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dropping", name === "dragover");
    if (name === "drop") setFiles(input, [...input.files, ...event.dataTransfer.files]);
  });
}
