// A text box with a list of suggestions, after the WAI-ARIA combobox pattern.
const MOST_SHOWN = 60;

const fold = (text) => text.normalize("NFKD").replace(/[\u0300-\u036f]/g, "").toLowerCase().replaceAll("ł", "l");

/** `find(text)` gives items with a `label`, or a promise of them; `pick(item)` is told the choice. */
export function suggest(input, find, pick) {
  const list = Object.assign(document.createElement("ul"), { id: `${input.id}-options`, className: "options", hidden: true });
  list.setAttribute("role", "listbox");
  list.setAttribute("aria-label", input.labels[0]?.textContent ?? "");
  input.after(list);
  input.autocomplete = "off";
  for (const [name, value] of Object.entries({ role: "combobox", "aria-autocomplete": "list", "aria-expanded": false, "aria-controls": list.id })) {
    input.setAttribute(name, value);
  }
  let items = [];
  let active = -1;
  let asked = 0;

  function mark(index) {
    active = index;
    [...list.children].forEach((row, at) => row.setAttribute("aria-selected", at === index));
    list.children[index]?.scrollIntoView({ block: "nearest" });
    if (index < 0) input.removeAttribute("aria-activedescendant");
    else input.setAttribute("aria-activedescendant", `${list.id}-${index}`);
  }

  function show(found) {
    items = found.slice(0, MOST_SHOWN);
    list.replaceChildren(...items.map((item, index) => {
      const row = Object.assign(document.createElement("li"), { id: `${list.id}-${index}`, textContent: item.label });
      row.setAttribute("role", "option");
      row.addEventListener("mousedown", (event) => { event.preventDefault(); choose(item); });
      return row;
    }));
    list.hidden = !items.length;
    input.setAttribute("aria-expanded", !list.hidden);
    // Free text is never replaced unasked; a closed list offers its best match.
    mark(items.length && input.value && "mustMatch" in input.dataset ? 0 : -1);
  }

  function close() { asked += 1; show([]); }
  function choose(item) { close(); pick(item); }

  async function search(text) {
    const turn = (asked += 1);
    const found = await find(text);
    if (turn === asked) show(found);
  }

  input.addEventListener("input", () => search(input.value));
  input.addEventListener("click", () => "mustMatch" in input.dataset && search(""));
  input.addEventListener("blur", close);
  input.addEventListener("keydown", (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) {
      event.preventDefault();
      if (list.hidden) search("mustMatch" in input.dataset ? "" : input.value);
      else mark((Math.max(active, step < 0 ? 0 : -1) + step + items.length) % items.length);
    } else if (["Enter", "Tab"].includes(event.key) && active >= 0) {
      if (event.key === "Enter") event.preventDefault();
      choose(items[active]);
    } else if (event.key === "Escape") close();
  });
}

function inOptions(select) {
  const all = [...select.options].filter((option) => option.value).map(({ value, text }) => ({ value, label: text, folded: fold(text) }));
  return (text) => {
    const words = fold(text).split(/\s+/).filter(Boolean);
    const found = all.filter((item) => words.every((word) => item.folded.includes(word)));
    return found.sort((a, b) => b.folded.startsWith(words[0]) - a.folded.startsWith(words[0]));
  };
}

function onServer(address) {
  return async (text) => {
    const url = new URL(address, location);
    url.searchParams.set("q", text);
    const response = await fetch(url);
    return response.ok ? response.json() : [];
  };
}

function searchable(select) {
  const label = () => (select.value ? select.selectedOptions[0].text : "");
  const input = Object.assign(document.createElement("input"), { type: "text", id: select.id, value: label(), required: select.required });
  for (const name of ["aria-describedby", "aria-invalid"]) {
    if (select.hasAttribute(name)) input.setAttribute(name, select.getAttribute(name));
  }
  input.dataset.mustMatch = "";
  Object.assign(select, { id: `${select.id}-value`, hidden: true, required: false });
  select.before(input);
  suggest(input, select.dataset.searchable ? onServer(select.dataset.searchable) : inOptions(select), (item) => {
    if (![...select.options].some((option) => option.value === String(item.value))) select.add(new Option(item.label, item.value));
    select.value = item.value;
    input.value = item.label;
    input.setCustomValidity("");
    select.dispatchEvent(new Event("change", { bubbles: true }));
  });
  input.addEventListener("input", () => {
    select.value = "";
    input.setCustomValidity(input.value ? document.body.dataset.noMatch : "");
  });
}

export function enhanceChoices() {
  document.querySelectorAll("select[data-searchable]:not([hidden])").forEach(searchable);
}
