// When a job's end renews a part of the page, the side bar's account of each section is renewed with it.
document.addEventListener("htmx:beforeSwap", ({ detail }) => {
  if (detail.target.id !== "live" || !detail.shouldSwap) return;
  const fresh = new DOMParser().parseFromString(detail.serverResponse, "text/html");
  for (const words of fresh.querySelectorAll(".side [id^=progress-]")) {
    const shown = document.getElementById(words.id);
    shown.textContent = words.textContent;
    shown.parentElement.className = words.parentElement.className;
  }
});
