// Typing and uploading are activity too, though the server hears nothing of them until the form is sent.
const address = document.querySelector("[data-still-here]").dataset.stillHere;
let isActive = false;
for (const name of ["input", "pointerdown", "keydown", "wheel"]) {
  document.addEventListener(name, () => { isActive = true; }, { passive: true });
}
setInterval(() => {
  if (isActive || document.querySelector("form progress")) fetch(address, { redirect: "manual" }).catch(() => {});
  isActive = false;
}, 90_000);

const copy = document.querySelector("[data-copied]");
if (copy && navigator.clipboard) {
  copy.hidden = false;
  copy.addEventListener("click", async () => {
    await navigator.clipboard.writeText(document.querySelector("[data-secret]").textContent);
    copy.textContent = copy.dataset.copied;
  });
}
