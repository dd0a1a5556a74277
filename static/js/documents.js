// The metadata editor's buttons, and suggestions from the address book.
import { suggest } from "./choices.js";

// Past any index that the server gives; only the order on the page counts.
let nextIndex = 1_000_000;

const named = (name) => document.querySelector(`[name="${name}"]`);
const listOf = (path) => document.querySelector(`[data-items="${path}"]`);
const buttonOf = (path) => document.querySelector(`[data-into="${path}"]`);

function add(button) {
  const { addPart, into, repeats } = button.dataset;
  const path = repeats === undefined ? into : `${into}.${nextIndex++}`;
  const template = document.querySelector(`template[data-part="${addPart}"]`);
  listOf(into).insertAdjacentHTML("beforeend", template.innerHTML.replaceAll("__path__", path));
  button.hidden = repeats === undefined;
  offerAddressBook();
  return listOf(into).lastElementChild;
}

function fill(path, values) {
  for (const [name, value] of Object.entries(values)) {
    const inner = `${path}.${name}`;
    if (Array.isArray(value)) {
      listOf(inner).replaceChildren();
      for (const item of value) fill(add(buttonOf(inner)).dataset.path, item);
    } else if (named(inner)) named(inner).value = value;
  }
}

async function findContacts(text) {
  if (text.trim().length < 2) return [];
  const url = new URL(document.querySelector("[data-address-book]").dataset.addressBook, location);
  url.searchParams.set("q", text);
  const response = await fetch(url);
  return response.ok && !response.redirected ? response.json() : [];
}

function forgetFolded(fields) {
  for (const [name, value] of Object.entries(fields)) {
    const input = named(`party_${name}`);
    if (input.value === value && input.closest("details:not([open])")) input.value = "";
  }
}

function offerAddressBook() {
  const inputs = '[name="party_name"], :is([data-key="Party.name"], [data-key="Party.surname"]) input';
  for (const input of document.querySelectorAll(`:is(${inputs}):not([role])`)) {
    suggest(input, findContacts, ({ fields, party }) => {
      const element = input.closest("[data-path]");
      if (element) return fill(element.dataset.path, party);
      for (const [name, value] of Object.entries(fields)) named(`party_${name}`).value = value;
      // Another name must not keep this person's numbers, which lie folded out of sight.
      input.addEventListener("input", () => forgetFolded(fields), { once: true });
    });
  }
}

document.addEventListener("click", ({ target }) => {
  if (target.matches("[data-add-part]")) add(target).querySelector("input, select").focus();
  if (target.matches("[data-remove-part]")) {
    const element = target.closest(".element");
    const button = buttonOf(element.parentElement.dataset.items);
    element.remove();
    button.hidden = false;
    button.focus();
  }
});
document.addEventListener("form-replaced", offerAddressBook);
offerAddressBook();
