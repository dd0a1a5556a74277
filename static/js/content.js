// A page that cannot be drawn gives way to a note that says so.
const picture = document.querySelector("[data-page]");

function explain() {
  picture.hidden = true;
  picture.nextElementSibling.hidden = false;
}

picture?.addEventListener("error", explain);
if (picture?.complete && !picture.naturalWidth) explain();
