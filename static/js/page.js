// Behaviour that any page may use: confirmations, the figure panel, and telling the user when a request fails.
const trouble = document.getElementById("trouble");
const panel = document.getElementById("figure");
// The figures that the user went through to reach the one in the panel.
let trail = [];

async function showFigure(addresses) {
  trail = addresses;
  await htmx.ajax("GET", trail.at(-1), { source: panel, target: "#figure-body" });
  panel.querySelector("[data-figure-back]").parentElement.hidden = trail.length < 2;
  if (!panel.open) panel.showModal();
  panel.querySelector("h2")?.focus();
}

document.addEventListener("click", (event) => {
  const question = event.target.closest("[data-confirm]")?.dataset.confirm;
  if (question && !confirm(question)) event.preventDefault();
  if (event.target.closest("[data-back]")) history.back();

  const link = event.target.closest("a[data-figure]");
  if (link && !event.ctrlKey && !event.metaKey) {
    event.preventDefault();
    showFigure([...(panel.open ? trail : []), link.href]);
  }
  if (event.target.closest("[data-figure-back]")) showFigure(trail.slice(0, -1));
  if (event.target === panel && event.clientX < panel.getBoundingClientRect().left) panel.close();
});

// A table that scrolls and holds no control must take the focus itself, or the keyboard cannot move it.
function letKeyboardScroll() {
  for (const part of document.querySelectorAll(".scroll:not(:has(a, input, select, button))")) part.tabIndex = 0;
}
letKeyboardScroll();
document.addEventListener("htmx:afterSettle", letKeyboardScroll);

export function report(message, source) {
  trouble.textContent = message;
  trouble.hidden = false;
  // A progress bar keeps asking, so that it carries on once the server is back.
  if (source.matches(".job")) setTimeout(() => htmx.trigger(source, "retry"), 3000);
}

document.addEventListener("htmx:sendError", (event) =>
  report("Flarebook cannot be reached. What you typed is still here.", event.target),
);
document.addEventListener("htmx:responseError", (event) => {
  const page = new DOMParser().parseFromString(event.detail.xhr.responseText, "text/html");
  report(page.getElementById("refusal")?.textContent ?? "The request failed. Try again.", event.target);
});
document.addEventListener("htmx:beforeSwap", (event) => {
  if (new URL(event.detail.xhr.responseURL).pathname === "/sign-in/") {
    event.detail.shouldSwap = false;
    report("You are signed out. Sign in again in another tab; what you typed is still here.", event.target);
  } else if (event.detail.shouldSwap) trouble.hidden = true;
});
