// Behaviour that any page may use: confirmations, the figure panel, and telling the user when a request fails.
const trouble = document.getElementById("trouble");

document.addEventListener("click", (event) => {
  const question = event.target.closest("[data-confirm]")?.dataset.confirm;
  if (question && !confirm(question)) event.preventDefault();
  if (event.target.closest("[data-back]")) history.back();

  const panel = document.getElementById("figure");
  const link = event.target.closest("a[data-figure]");
  if (link && !event.ctrlKey && !event.metaKey) {
    event.preventDefault();
    htmx.ajax("GET", link.href, { source: panel, target: "#figure-body" }).then(() => {
      if (!panel.open) panel.showModal();
      panel.querySelector("h2")?.focus();
    });
  }
  if (event.target === panel && event.clientX < panel.getBoundingClientRect().left) panel.close();
});

function report(message, source) {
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
