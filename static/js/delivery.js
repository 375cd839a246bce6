// A file that is ready is handed over without a second click.
function deliver() {
  for (const link of document.querySelectorAll("a[data-deliver]")) {
    delete link.dataset.deliver;
    // With this attribute the browser stays on the page, and does not ask about what is typed there.
    link.download = "";
    link.click();
    // Loading the page again must not bring the ZIP again.
    if (new URLSearchParams(location.search).has("frozen")) history.replaceState(null, "", location.pathname);
  }
}

document.addEventListener("htmx:afterSettle", deliver);
deliver();

// A preview saves the answers from another tab, so this one no longer knows what is stored: it sends them each time.
document.addEventListener("submit", ({ submitter, target }) => {
  if (submitter?.name !== "preview") return;
  for (const box of target.querySelectorAll(".answer-box textarea")) {
    if (box.value !== box.defaultValue) box.parentElement.querySelector("[name^='was:']")?.remove();
  }
});
