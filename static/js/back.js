// An error page has no menu, so it offers the way back to the page that led to it.
const button = document.querySelector("[data-back]");
button.hidden = history.length < 2;
button.addEventListener("click", () => history.back());
