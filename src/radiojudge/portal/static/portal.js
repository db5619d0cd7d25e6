"use strict";
// Conveniences only: every page works without this file.

for (const button of document.querySelectorAll("[data-copy]")) {
  button.hidden = false;
  button.addEventListener("click", () => {
    button.previousElementSibling.select();
    // The newer clipboard interface is closed to a page served without HTTPS, as in a field.
    if (document.execCommand("copy")) button.textContent = button.dataset.done;
  });
}

for (const input of document.querySelectorAll("[data-filter]")) {
  const rows = [...document.querySelectorAll(".filtered tbody tr")].map((row) => [row, folded(row.textContent)]);
  input.hidden = false;
  input.addEventListener("input", () => {
    const typed = folded(input.value);
    const spellings = [typed, fromLookAlikes(typed), fromKeyboard(typed)];
    for (const [row, text] of rows) row.hidden = !spellings.some((spelling) => text.includes(spelling));
  });
}

document.querySelector("[data-back]")?.addEventListener("click", (event) => {
  if (history.length < 2) return;
  event.preventDefault();
  history.back();
});

// A double click must not send a log, or take a decision, twice.
document.addEventListener("submit", (event) => {
  const form = event.target;
  if (form.method !== "post" || event.defaultPrevented) return;
  if (Date.now() - (form.dataset.sent ?? 0) < 3000) event.preventDefault();
  else form.dataset.sent = Date.now();
});

async function followProgress(banner) {
  const answer = await fetch(banner.dataset.progress).then((response) => response.json()).catch(() => null);
  if (answer && !answer.stage) {
    // A page with a form stays, so that nothing typed is lost.
    if (!document.querySelector("main form.card[method=post]")) return location.reload();
    banner.querySelector("span").textContent = banner.dataset.done;
    banner.querySelector("progress").value = 1;
    return;
  }
  if (answer) {
    banner.querySelector("span").textContent = answer.stage;
    banner.querySelector("progress").value = answer.done;
  }
  setTimeout(followProgress, 700, banner);
}
document.querySelectorAll("[data-progress]").forEach(followProgress);
